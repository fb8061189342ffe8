namespace Pppm.Tests.Witnesses;

/// <summary>
/// The model's probabilities as docs/model.md states them, by plain sums that share no code with the library.
/// </summary>
internal static class Textbook
{
    public static double C(double x) => 1 - Math.Exp(-x);

    public static double Bias(double a, double b, double visibility = 1) =>
        b > 0 ? visibility * 2 * Math.Sqrt(a * b) / (a + b) * C(2 * (a + b)) / Math.Sqrt(C(4 * b)) : 0;

    /// <summary>P+ and P- of a VP detector.</summary>
    public static (double Right, double Wrong) VacuumOrPulse(
        double a,
        double b,
        int? steps = null,
        double visibility = 1
    ) =>
        Split(
            C(a),
            steps is { } count
                ? Enumerable
                    .Range(1, count)
                    .Sum(t =>
                        Math.Exp(-a * (t - 1) / count)
                        * C(a / count)
                        * Bias(a * (count - t) / count, b * (count - t) / count, visibility)
                    )
                : Integral(u => a * Math.Exp(-a * (1 - u)) * Bias(a * u, b * u, visibility))
        );

    /// <summary>The chance of each outcome of the combining receiver, given the pulse count.</summary>
    public static Dictionary<(int Pulses, string Outcome), double> Combining(double s, int? steps = null)
    {
        var a = s / 2;
        var one = VacuumOrPulse(s, s, steps);
        var lone = VacuumOrPulse(a, s, steps);
        var silent = 2 * Math.Exp(-s) * (Math.Exp(a) - 1 - a);
        var bias = Integral(u =>
            2 * s * Math.Exp(-s * (1 - u)) * (Math.Exp(a * (1 - u)) - 1 - (a * (1 - u))) * Math.Sqrt(C(4 * s * u))
        );
        if (steps is { } count)
        {
            silent = 0;
            bias = 0;
            for (var t = 1; t <= count; t++)
            {
                var secondClick = Math.Pow(C(a * t / count), 2) - Math.Pow(C(a * (t - 1) / count), 2);
                var left = s * (count - t) / count;
                var last = t < count ? VacuumOrPulse(left, left, count - t) : (Right: 0, Wrong: 0);
                silent = silent + (secondClick * Math.Exp(-left));
                bias = bias + (secondClick * (last.Right - last.Wrong));
            }
        }

        var two = Split((C(a) * C(a)) - silent, bias);
        return new()
        {
            [(1, "no_click")] = Math.Exp(-s),
            [(1, "one_right")] = one.Right,
            [(1, "one_wrong")] = one.Wrong,
            [(2, "no_click")] = Math.Exp(-s),
            [(2, "one_right")] = 2 * Math.Exp(-a) * lone.Right,
            [(2, "one_wrong")] = 2 * Math.Exp(-a) * lone.Wrong,
            [(2, "two_silent")] = silent,
            [(2, "two_right")] = two.Right,
            [(2, "two_wrong")] = two.Wrong,
        };
    }

    /// <summary>The mutual information of a whole channel matrix, in bits.</summary>
    public static double Information(IReadOnlyList<(double Prior, double[] Row)> channel)
    {
        var output = Enumerable
            .Range(0, channel[0].Row.Length)
            .Select(y => channel.Sum(x => x.Prior * x.Row[y]))
            .ToArray();
        return channel
            .Where(x => x.Prior > 0)
            .Sum(x =>
                x.Prior * x.Row.Select((chance, y) => chance > 0 ? chance * Math.Log2(chance / output[y]) : 0).Sum()
            );
    }

    /// <summary>Simpson's rule on [0, 1] in v = sqrt(u).</summary>
    public static double Integral(Func<double, double> function)
    {
        const int Panels = 2000;
        return Enumerable
                .Range(1, Panels)
                .Sum(i =>
                    (i == Panels ? 1 : 2 + (2 * (i % 2))) * 2.0 * i / Panels * function((double)i * i / Panels / Panels)
                ) / (3 * Panels);
    }

    private static (double Right, double Wrong) Split(double total, double bias) =>
        ((total + bias) / 2, (total - bias) / 2);
}
