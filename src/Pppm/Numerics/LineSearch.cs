namespace Pppm.Numerics;

/// <summary>One-dimensional maximisation that never leaves its bounds, as MathNet's golden section does.</summary>
internal static class LineSearch
{
    private const int ScanPoints = 32;
    private const double Tolerance = 1e-8;

    /// <summary>Scans for the highest peak, then narrows it by golden section until the bracket is 1e-8 wide.</summary>
    public static double Maximise(Func<double, double> function, double low, double high)
    {
        var step = (high - low) / ScanPoints;
        var peak = Enumerable
            .Range(0, ScanPoints + 1)
            .Select(i => i == ScanPoints ? high : low + (i * step))
            .MaxBy(function);
        var (left, right) = (Math.Max(low, peak - step), Math.Min(high, peak + step));
        var golden = (Math.Sqrt(5) - 1) / 2;
        var (a, b) = (right - (golden * (right - left)), left + (golden * (right - left)));
        var (atA, atB) = (function(a), function(b));
        while (right - left > Tolerance)
        {
            if (atA > atB)
            {
                (right, b, atB) = (b, a, atA);
                a = right - (golden * (right - left));
                atA = function(a);
            }
            else
            {
                (left, a, atA) = (a, b, atB);
                b = left + (golden * (right - left));
                atB = function(b);
            }
        }

        return function(peak) >= atA ? peak : a;
    }
}
