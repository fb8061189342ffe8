using Pppm.Coding.Mapping;
using Pppm.Coding.RepeatAccumulate;
using Pppm.Numerics;
using Pppm.Optics;
using Pppm.Rates.Likelihoods;
using Pppm.Rates.Models;
using Pppm.Simulation;

namespace Pppm.Coding;

/// <summary>
/// Sends known labels through a channel, to cut the label into levels and to measure what each level sees.
/// </summary>
internal static class ChannelEstimation
{
    private const int MaxBatch = 1 << 15;
    private const ulong PilotSeed = 0x736F756E64696E67;

    // Splitter errors are averaged over at least so many networks.
    private const int Devices = 64;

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
        int samples = Samples(link, frameLength);
        int batch = Math.Min(samples, MaxBatch);
        ulong[] labels = new ulong[batch];
        Symbol[] symbols = new Symbol[batch];
        sbyte[] llrs = new sbyte[batch * Math.Max(CodeLevel.MaxPolarWidth, int.Log2(labelling.Modes))];
        ReceivedFrame received = ReceivedFrame.For(metric);

        // Without false clicks, one or two pulses give erasures and signs, which the other codes serve as well, and
        // faster.
        bool lifts =
            frameLength >= LiftedCode.MinCodewords && (link.Prior.MaxPulses > 2 || new PortModel(link).Noise > 0);
        int perDevice = link.Hardware.SplitterError > 0 ? Math.Min(samples / Devices, batch) : batch;

        MeasuredLevel Tally(MeasuredLevel level)
        {
            Span<sbyte> own = llrs.AsSpan(0, batch * level.Bits.Width);
            received.Quantise(level.Bits, labels, own);
            level.Channel.Tally(own);
            return level;
        }

        MeasuredLevel[] levels = [];
        MeasuredLevel[] wholeFields =
        [
            .. ChannelProfile.WholeFieldsOf(labelling).Select(bits => new MeasuredLevel(bits, new())),
        ];
        for (long first = 0; first < samples; first += batch)
        {
            for (int i = 0; i < batch; i++)
            {
                labels[i] = Scrambler.Whitening(first + i);
                symbols[i] = labelling.Map(labels[i], Scrambler.Dither(first + i));
            }

            cancellation.ThrowIfCancellationRequested();
            received.Restart(first);
            for (int start = 0; start < batch; start += perDevice)
            {
                SimulatedChannel
                    .Factory(link, PilotSeed + (ulong)(first + start))()
                    .Carry(first + start, symbols.AsSpan(start, perDevice), received);
            }

            levels =
                first == 0
                    ?
                    [
                        .. Enum.GetValues<LabelField>()
                            .SelectMany(field =>
                                BestCut(
                                    field,
                                    labelling.Width(field),
                                    level => Yield(level, frameLength, lifts),
                                    bits => Tally(new(bits, new()))
                                )
                            ),
                    ]
                    : [.. levels.Select(Tally)];
            wholeFields = [.. wholeFields.Select(Tally)];
        }

        MeasuredLevel WithThreshold(int index) =>
            levels[index] with
            {
                Threshold = LiftedCode.Try(levels[index].Channel, cancellation),
            };

        return new(lifts ? ParallelWork.Select(levels.Length, new(), WithThreshold) : levels, wholeFields);
    }

    // The code must suit whichever network is built, so it is made for the leakage that one in 10,000 passes.
    private static Link WithPoorDevice(Link link)
    {
        double splitters = Math.Max(1, link.Stages * link.Modes / 2);

        // The leakage goes as χ², whose cube root is nearly Gaussian. Few splitters give it a long tail.
        double variance = 2 / (9 * splitters);
        double excess = Math.Pow(1 - variance + (3.7 * Math.Sqrt(variance)), 1.5);
        return link with
        {
            Hardware = link.Hardware with { SplitterError = Math.Min(0.25, excess * link.Hardware.SplitterError) },
        };
    }

    // Dynamic programming from the last bit back: what a level sees does not depend on how the bits before it were cut.
    private static MeasuredLevel[] BestCut(
        LabelField field,
        int bits,
        Func<MeasuredLevel, double> yieldOf,
        Func<CodeLevel, MeasuredLevel> measure
    )
    {
        var best = new (double Yield, MeasuredLevel[] Levels)[bits + 1];
        best[bits] = (0, []);
        for (int start = bits - 1; start >= 0; start--)
        {
            best[start].Yield = -1;
            for (int width = CodeLevel.MaxPolarWidth; width > 0; width /= 2)
            {
                if (start + width <= bits)
                {
                    MeasuredLevel level = measure(new(field, start, width));

                    // Rounded, so that a tie is a tie whatever the last bit of a logarithm.
                    double yield = Math.Round(65536 * yieldOf(level)) + best[start + width].Yield;
                    if (yield > best[start].Yield)
                    {
                        best[start] = (yield, [level, .. best[start + width].Levels]);
                    }
                }
            }
        }

        return best[0].Levels;
    }

    // Bits per codeword. A polar code's gap to capacity shrinks as n^-0.275, and a lifted code's is mostly its
    // headroom.
    private static double Yield(MeasuredLevel level, int frameLength, bool lifts)
    {
        double capacity = Math.Max(0, level.Channel.Capacity);
        double width = level.Bits.Width;
        double polarGap = 2.3 * Math.Sqrt(capacity * (1 - capacity)) * Math.Pow(width * frameLength, -0.275);
        double liftedGap = lifts ? 0.012 + (4 / Math.Sqrt(frameLength)) + (1 / Math.Sqrt(width * frameLength)) : 1;
        return width * Math.Max(0, capacity - Math.Min(polarGap, liftedGap));
    }
}
