using Pppm.Optics;
using Pppm.Tests.Witnesses;

namespace Pppm.Tests.Rates;

/// <summary>The closed forms against the mutual information of every input and output at N = 4.</summary>
public sealed class ChannelMatrixTests
{
    private const int Modes = 4;

    // Each port's sign, or 0.
    private static readonly int[][] Words =
    [
        .. Enumerable
            .Range(0, 81)
            .Select(word => new[] { (word % 3) - 1, (word / 3 % 3) - 1, (word / 9 % 3) - 1, (word / 27) - 1 }),
    ];

    [Theory]
    [InlineData(0.5, null, 1.0, 0.0, 0.0, 0.0)]
    [InlineData(0.4, null, 0.3, 0.7, 0.0, 0.0)]
    [InlineData(0.8, null, 0.1, 0.2, 0.3, 0.4)]
    [InlineData(0.8, 3, 0.1, 0.2, 0.3, 0.4)]
    public void SeparateReceiver(double energy, int? steps, params double[] weights)
    {
        var expected = Separate(
            weights,
            (pulses, clicks) => Textbook.VacuumOrPulse(Modes * energy / pulses, Modes * energy / clicks, steps),
            dark: 0
        );
        Check.Relative(
            expected,
            Points
                .Rate(
                    $"multipulse {energy} modes=4 weights={string.Join(',', weights)}"
                        + (steps is null ? "" : $" steps={steps}")
                )
                .Rate,
            1e-10
        );
    }

    [Fact]
    public void SeparateReceiverWithNoiseAndVisibility()
    {
        const double Photons = 2;
        const double Noise = 0.05;
        var expected = Separate([0.2, 0.5, 0.3, 0], dark: Noise, chances: (pulses, clicks) =>
        {
            // Scaling every rate by the unread share u turns that share into a whole slot.
            var signal = Photons / pulses;
            var rate = (Photons / pulses) + Noise;
            double Bias(double u) =>
                new SteppedLoop(Photons / clicks * u, new Hardware { Noise = Noise * u, Visibility = 0.9 }, 400).Bias(
                    Math.Sqrt(signal * u)
                );
            var bias = MathNet.Numerics.Integrate.GaussLegendre(
                v => 2 * v * rate * Math.Exp(-rate * (1 - (v * v))) * Bias(v * v),
                0,
                1,
                20
            );
            return ((Textbook.C(rate) + bias) / 2, (Textbook.C(rate) - bias) / 2);
        });
        Check.Relative(
            expected,
            Points.Rate("multipulse 0.5 modes=4 weights=0.2,0.5,0.3 noise=0.05 visibility=0.9").Rate,
            5e-5
        );
    }

    [Theory]
    [InlineData(null)]
    [InlineData(4)]
    public void CombiningReceiver(int? steps)
    {
        var chances = Textbook.Combining(2, steps);
        var channel = Words
            .Where(sent => Lit(sent) is 1 or 2)
            .Select(sent =>
            {
                var pulses = Lit(sent);
                double Chance(int[] read) =>
                    (Lit(read), sent.Zip(read, (x, y) => x * y).Sum()) switch
                    {
                        (0, _) => chances[(pulses, "no_click")],
                        (1, 1) => chances[(pulses, "one_right")] / pulses,
                        (1, -1) => chances[(pulses, "one_wrong")] / pulses,
                        (2, 2) => chances[(2, "two_right")],
                        (2, -2) => chances[(2, "two_wrong")],
                        _ => 0,
                    };
                var silent = Words.Select(ports =>
                    pulses == 2 && ports.SequenceEqual(sent.Select(Math.Abs)) ? chances[(2, "two_silent")] : 0
                );
                return (pulses == 1 ? 0.3 / 8 : 0.7 / 24, Words.Select(Chance).Concat(silent).ToArray());
            });
        Check.Relative(
            Textbook.Information([.. channel]) / Modes,
            Points.Rate("pppm 0.5 modes=4 p=0.3" + (steps is null ? "" : $" steps={steps}")).Rate,
            1e-10
        );
    }

    private static int Lit(int[] word) => word.Count(sign => sign != 0);

    private static double Separate(double[] weights, Func<int, int, (double Right, double Wrong)> chances, double dark)
    {
        var table = Enumerable
            .Range(1, Modes)
            .Select(pulses => Enumerable.Range(1, Modes).Select(clicks => chances(pulses, clicks)).ToArray())
            .ToArray();
        double Chance(int[] sent, int[] read)
        {
            var (right, wrong) = table[Lit(sent) - 1][Math.Max(Lit(read), 1) - 1];
            return sent.Zip(read, (x, y) => x == 0 ? (y == 0 ? Math.Exp(-dark) : Textbook.C(dark) / 2)
                    : y == 0 ? 1 - right - wrong
                    : x == y ? right
                    : wrong)
                .Aggregate((a, b) => a * b);
        }

        return Textbook.Information([
                .. Words
                    .Where(sent => Lit(sent) > 0)
                    .Select(sent =>
                        (
                            weights[Lit(sent) - 1] / Words.Count(other => Lit(other) == Lit(sent)),
                            Words.Select(read => Chance(sent, read)).ToArray()
                        )
                    ),
            ]) / Modes;
    }
}
