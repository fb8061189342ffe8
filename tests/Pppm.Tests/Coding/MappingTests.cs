using Pppm.Codes;
using Pppm.Coding;
using Pppm.Coding.Mapping;
using Pppm.Optics;
using Pppm.Rates;
using Pppm.Rates.Likelihoods;
using Pppm.Receivers;
using Pppm.Tests.Witnesses;

namespace Pppm.Tests.Coding;

public sealed class MappingTests
{
    [Fact]
    public void TheScramblerIsThePublishedSplitMix64() =>
        Assert.Equal(
            [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F],
            new long[] { 1, 2, 3 }.Select(Scrambler.SplitMix64)
        );

    [Theory]
    [InlineData(6, 0)]
    [InlineData(11, 5)]
    public void PositionsPermuteTheBlockOfTheirBit(int order, int bit) =>
        Assert.Equal(
            Enumerable.Range(bit << order, 1 << order),
            Enumerable.Range(0, 1 << order).Select(codeword => Scrambler.Position(codeword, bit, order)).Order()
        );

    // Below p = 1/N the dither shapes the prior, and above it the shape field does.
    [Theory]
    [InlineData(8, 0)]
    [InlineData(8, 0.03)]
    [InlineData(8, 0.125)]
    [InlineData(8, 0.6)]
    [InlineData(8, 1)]
    [InlineData(2, 0.2)]
    public void EveryCodewordComesAsOftenAsThePriorSays(int modes, double p)
    {
        const int Trials = 200_000;
        var labelling = new Labelling(modes, p, signed: true);
        var codebook = Codebook.Pppm(modes);
        var codeword = new Codeword();
        var counts = new long[codebook.Count];
        for (var index = 0; index < Trials; index++)
        {
            counts[
                codebook.Decode(labelling.Map(Scrambler.Whitening(index), Scrambler.Dither(index)).Into(codeword))
            ]++;
        }

        Check.Frequency(p, counts[..(2 * modes)].Sum(), Trials);
        Assert.All(counts.Index(), each =>
            Check.Frequency(
                each.Index < 2 * modes ? p / (2 * modes) : (1 - p) / (2 * modes * (modes - 1)),
                each.Item,
                Trials
            )
        );
    }

    // The witness is the sum of the simulator's own metric over every label, one by one.
    [Theory]
    [InlineData("multipulse", 0.0, false)]
    [InlineData("multipulse", 0.5, true)]
    [InlineData("pppm", 0.05, false)]
    [InlineData("hadamard", null, false)]
    [InlineData("ppm", null, false)]
    public void EachLlrIsThatOfTheSumOverAllLabels(string scheme, double? p, bool constantEnvelope)
    {
        var point = new OperatingPoint(0.2)
        {
            Modes = 8,
            P = p,
            ConstantEnvelope = constantEnvelope,
            Hardware = Hardware.Ideal with { Noise = 0.05 },
        };
        var link = CodedLink.Settle(SchemeCatalogue.Named(scheme), point).RequiredLink;
        var metric = new DecodingMetric(link, soft: true);
        var labelling = Labelling.Of(link);
        var channel = SimulatedChannel.Factory(link, 1)();
        var received = new ReceivedFrame(metric);
        var likelihood = new Likelihood();
        var llrs = new sbyte[4];
        var labels = 1 << (labelling.Offset(LabelField.Sign) + labelling.Width(LabelField.Sign));
        for (var number = 0; number < 60; number++)
        {
            var label = (int)(Scrambler.Whitening(number) % (ulong)labels);
            var dither = Scrambler.Dither(number);
            var detection = channel
                .Detect(64 * number, [labelling.Map((ulong)label, dither).Into(new())])
                .Single()
                .Detection;
            received.Restart(number);
            received.Add(number, detection);
            metric.Weigh(detection, likelihood);
            var q = Enumerable
                .Range(0, labels)
                .Select(other => Math.Exp(likelihood.LogOf(labelling.Map((ulong)other, dither).Into(new()))))
                .ToArray();
            foreach (
                var level in Enum.GetValues<LabelField>()
                    .SelectMany(field =>
                        Enumerable
                            .Range(0, labelling.Width(field))
                            .Select(start => new CodeLevel(field, start, labelling.Width(field) - start))
                    )
            )
            {
                received.Quantise(level, [(ulong)label], llrs.AsSpan(0, level.Width));
                var known = labelling.Offset(level.Field) + level.Start;
                for (var bit = 0; bit < level.Width; bit++)
                {
                    double Sum(int flipped) =>
                        q.Where(
                                (_, other) =>
                                    ((other ^ label) & ((1 << known) - 1)) == 0
                                    && (((other ^ label) >> (known + bit)) & 1) == flipped
                            )
                            .Sum();
                    Assert.Equal(QuantisedLlr.Of(Sum(0), Sum(1)), llrs[bit]);
                }
            }
        }
    }
}
