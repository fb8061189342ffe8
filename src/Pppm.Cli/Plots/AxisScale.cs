using System.Globalization;

namespace Pppm.Cli.Plots;

/// <summary>A tick at a position from 0 to 1 along its axis. Minor ticks have no label.</summary>
internal readonly record struct AxisTick(double Position, string? Label);

/// <summary>Maps values to positions from 0 to 1 along an axis, and chooses the ticks.</summary>
internal sealed class AxisScale
{
    private readonly bool _log;
    private readonly double? _knee;
    private readonly bool _wholeNumbers;
    private readonly bool _powersOfTwo;

    // The ends, as logarithms on a log axis.
    private readonly double _low;
    private readonly double _high;

    /// <summary>
    /// Fits the values that the axis can show, with <paramref name="margin"/> of their range to spare at each free end.
    /// </summary>
    public AxisScale(Axis axis, IEnumerable<double> values, double margin)
    {
        _log = axis.Log;
        _knee = axis.Knee;
        double[] shown = [.. values.Where(CanShow)];
        _wholeNumbers = shown.All(double.IsInteger);
        _powersOfTwo = _log && shown.Length > 1 && shown.All(value => value >= 1 && double.IsPow2(value));
        double? min = axis.Min is { } a && CanShow(a) ? Warp(a) : null;
        double? max = axis.Max is { } b && CanShow(b) ? Warp(b) : null;
        _low = min ?? Math.Min(shown.Length > 0 ? Warp(shown.Min()) : 0, max ?? double.MaxValue);
        _high = Math.Max(_low, max ?? (shown.Length > 0 ? Warp(shown.Max()) : 1));

        // Rounding noise is not a range worth an axis.
        bool flat = _high - _low <= 1e-9 * Math.Max(_log ? 1 : 1e-290, Math.Abs(_high));
        double spare =
            !flat ? margin * (_high - _low)
            : _log ? 0.5
            : Math.Abs(_high) < 1e-290 ? 1
            : 0.1 * Math.Abs(_high);
        _low -= min is null ? spare : 0;
        _high += max is null || (flat && min is not null) ? spare : 0;
    }

    public bool CanShow(double value) => double.IsFinite(value) && (!_log || value > 0);

    /// <summary>
    /// NaN for a value that cannot be shown. Values far outside are drawn nearer, where single precision still works.
    /// </summary>
    public double Position(double value) =>
        CanShow(value) ? Math.Clamp((Warp(value) - _low) / (_high - _low), -1000, 1000) : double.NaN;

    /// <summary>Ticks of which about <paramref name="labels"/> at most are labelled.</summary>
    public List<AxisTick> Ticks(int labels)
    {
        IEnumerable<(double Value, string? Label)> ticks =
            _knee is { } knee ? StretchedTicks(knee, labels)
            : _powersOfTwo && _high - _low > 0.3 ? BinaryTicks(labels)
            : _log && _high - _low >= 0.9 ? DecadeTicks(labels)
            : _log ? EvenTicks(Math.Pow(10, _low), Math.Pow(10, _high), labels - 1)
            : EvenTicks(_low, _high, labels);
        return
        [
            .. ticks
                .Select(tick => new AxisTick(Position(tick.Value), tick.Label))
                .Where(tick => tick.Position is >= -1e-9 and <= 1 + 1e-9),
        ];
    }

    private double Warp(double value) =>
        _log ? Math.Log10(value)
        : _knee is { } knee ? Math.Asinh(value / knee)
        : value;

    // The roundest values go first, and the others get a label only where there is room.
    private List<(double Value, string? Label)> StretchedTicks(double knee, int labels)
    {
        int first = (int)Math.Floor(Math.Log10(knee));
        int last = (int)Math.Log10(knee * Math.Sinh(Math.Max(-_low, _high)));
        var candidates =
            from digit in (int[])[1, 5, 2]
            from decade in Enumerable.Range(first, Math.Max(1, last - first + 1))
            from sign in (int[])[1, -1]
            select (Value: sign * digit * double.Exp10(decade), Decade: decade);
        List<(double Value, string? Label)> ticks = [(0, "0")];
        foreach ((double value, int decade) in candidates)
        {
            if (ticks.All(tick => Math.Abs(Position(tick.Value) - Position(value)) > 0.55 / labels))
            {
                ticks.Add(
                    (
                        value,
                        decade < 6
                            ? Decimals(value, -decade)
                            : $"{Decimals(value / double.Exp10(decade), 0)}×10{Superscript(decade)}"
                    )
                );
            }
        }

        return ticks;
    }

    private IEnumerable<(double, string?)> BinaryTicks(int labels)
    {
        int last = (int)(_high / Math.Log10(2)) + 1;
        int stride = (int)Math.Ceiling((_high - _low) / Math.Log10(2) / labels);
        return Enumerable
            .Range(0, last + 1)
            .Select(n =>
                (
                    Math.ScaleB(1, n),
                    n % stride != 0 ? null
                    : last > 17 ? "2" + Superscript(n)
                    : Decimals(Math.ScaleB(1, n), 0)
                )
            );
    }

    private IEnumerable<(double, string?)> DecadeTicks(int labels)
    {
        int stride = (int)Math.Ceiling((_high - _low) / Math.Max(2, labels));
        bool plain = _low > -3.5 && _high < 4.5;
        bool labelBetween = _high - _low < (plain && labels >= 8 ? 2.5 : 2);
        for (int decade = (int)Math.Floor(_low); decade <= _high; decade++)
        {
            for (int digit = 1; digit <= (stride == 1 ? 9 : 1); digit++)
            {
                double value = digit * Math.Pow(10, decade);
                bool labelled = digit == 1 ? decade % stride == 0 : labelBetween && digit is 2 or 5;
                yield return (
                    value,
                    !labelled ? null
                    : plain ? Decimals(value, -decade)
                    : $"{(digit > 1 ? $"{digit}×" : "")}10{Superscript(decade)}"
                );
            }
        }
    }

    private IEnumerable<(double, string?)> EvenTicks(double from, double to, int labels)
    {
        bool whole = _wholeNumbers && to - from >= 1;
        double rough = Math.Max((to - from) / Math.Max(2, labels), whole ? 1 : 0);
        int decade = (int)Math.Floor(Math.Log10(rough));
        int digit = ((int[])[1, 2, 5, 10]).First(d => d * Math.Pow(10, decade) >= rough * (1 - 1e-9));
        (digit, decade) = digit == 10 ? (1, decade + 1) : (digit, decade);
        double step = digit * Math.Pow(10, decade);
        int parts =
            whole && decade == 0 ? digit
            : digit == 2 ? 4
            : 5;
        int magnitude = (int)Math.Floor(Math.Log10(Math.Max(Math.Abs(from), Math.Abs(to))));
        for (long i = (long)Math.Floor(from / step) * parts; i <= Math.Ceiling(to / step) * parts; i++)
        {
            double value = i * (step / parts);
            yield return (
                value,
                i % parts != 0 ? null
                : i == 0 ? "0"
                : magnitude is >= -4 and <= 5 ? Decimals(value, -decade)
                : $"{Decimals(value / Math.Pow(10, magnitude), magnitude - decade)}×10{Superscript(magnitude)}"
            );
        }
    }

    private static string Decimals(double value, int places) =>
        value.ToString($"F{Math.Max(0, places)}", CultureInfo.InvariantCulture).Replace('-', '−');

    private static string Superscript(int exponent) =>
        string.Concat(
            exponent.ToString(CultureInfo.InvariantCulture).Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0'])
        );
}
