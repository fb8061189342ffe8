using Pppm.Coding.Mapping;
using Pppm.Rates;
using Pppm.Receivers;

namespace Pppm.Coding;

/// <summary>Sends known labels through a channel, to cut the label into stages and to measure what each stage sees.</summary>
internal static class ChannelSounding
{
    private const int MaxBatch = 1 << 15;
    private const ulong PilotSeed = 0x736F756E64696E67;

    /// <summary>How many codewords to send. Where light leaks, each costs a pass through the whole network.</summary>
    public static int Samples(Link link, int frameLength) =>
        Math.Clamp(
            8 * frameLength,
            1 << 13,
            link.Distorts ? Math.Clamp((1 << 25) / link.Modes, 1 << 13, 1 << 20) : 1 << 20
        );

    public static ChannelProfile Measure(DecodingMetric metric, int frameLength, CancellationToken cancellation)
    {
        Labelling labelling = Labelling.Of(metric.Link);
        Link link = WithPoorDevice(metric.Link);
        int samples = Samples(link, frameLength),
            batch = Math.Min(samples, MaxBatch);
        ulong[] labels = new ulong[batch];
        Symbol[] symbols = new Symbol[batch];
        sbyte[] grades = new sbyte[batch * Math.Max(Stage.MaxPolarWidth, int.Log2(labelling.Modes))];
        ReceivedFrame received = new(metric);

        MeasuredStage Tally(MeasuredStage stage)
        {
            Span<sbyte> own = grades.AsSpan(0, batch * stage.Bits.Width);
            received.Grade(stage.Bits, labels, own);
            stage.Channel.Tally(own);
            return stage;
        }

        MeasuredStage[] stages = [],
            wholeFields = [.. ChannelProfile.WholeFieldsOf(labelling).Select(bits => new MeasuredStage(bits, new()))];
        for (long first = 0; first < samples; first += batch)
        {
            for (int i = 0; i < batch; i++)
            {
                labels[i] = Scrambler.Whitening(first + i);
                symbols[i] = labelling.Map(labels[i], Scrambler.Dither(first + i));
            }

            cancellation.ThrowIfCancellationRequested();
            received.Restart(first);
            SimulatedChannel.Factory(link, PilotSeed + (ulong)first)().Carry(first, symbols, received);
            stages =
                first == 0
                    ?
                    [
                        .. Enum.GetValues<LabelField>()
                            .SelectMany(field =>
                                BestCut(field, labelling.Width(field), frameLength, bits => Tally(new(bits, new())))
                            ),
                    ]
                    : [.. stages.Select(Tally)];
            wholeFields = [.. wholeFields.Select(Tally)];
        }

        return new(stages, wholeFields);
    }

    // The code must suit whichever network is built, so it is made for one whose leakage is three deviations above the mean.
    private static Link WithPoorDevice(Link link)
    {
        double splitters = Math.Max(1, link.Stages * link.Modes / 2),
            excess = Math.Sqrt(1 + (3 * Math.Sqrt(2 / splitters)));
        return link with
        {
            Hardware = link.Hardware with { SplitterError = Math.Min(0.25, excess * link.Hardware.SplitterError) },
        };
    }

    // Dynamic programming from the last bit back: what a stage sees does not depend on how the bits before it were cut.
    private static MeasuredStage[] BestCut(
        LabelField field,
        int bits,
        int frameLength,
        Func<Stage, MeasuredStage> measure
    )
    {
        var best = new (double Yield, MeasuredStage[] Stages)[bits + 1];
        best[bits] = (0, []);
        for (int start = bits - 1; start >= 0; start--)
        {
            best[start].Yield = -1;
            for (int width = Stage.MaxPolarWidth; width > 0; width /= 2)
            {
                if (start + width <= bits)
                {
                    MeasuredStage stage = measure(new(field, start, width));

                    // Rounded, so that a tie is a tie whatever the last bit of a logarithm.
                    double yield = Math.Round(65536 * Yield(stage, frameLength)) + best[start + width].Yield;
                    if (yield > best[start].Yield)
                    {
                        best[start] = (yield, [stage, .. best[start + width].Stages]);
                    }
                }
            }
        }

        return best[0].Stages;
    }

    // Bits per codeword, by the scaling law of polar codes: the gap to capacity shrinks as n^-0.275.
    private static double Yield(MeasuredStage stage, int frameLength)
    {
        double capacity = Math.Max(0, stage.Channel.Capacity),
            width = stage.Bits.Width;
        return width
            * Math.Max(
                0,
                capacity - (2.3 * Math.Sqrt(capacity * (1 - capacity)) * Math.Pow(width * frameLength, -0.275))
            );
    }
}
