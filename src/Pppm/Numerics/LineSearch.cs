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
        var left = Math.Max(low, peak - step);
        var right = Math.Min(high, peak + step);
        var golden = (Math.Sqrt(5) - 1) / 2;
        var a = right - (golden * (right - left));
        var b = left + (golden * (right - left));
        var atA = function(a);
        var atB = function(b);
        while (right - left > Tolerance)
        {
            if (atA > atB)
            {
                right = b;
                b = a;
                atB = atA;
                a = right - (golden * (right - left));
                atA = function(a);
            }
            else
            {
                left = a;
                a = b;
                atA = atB;
                b = left + (golden * (right - left));
                atB = function(b);
            }
        }

        return function(peak) >= atA ? peak : a;
    }
}
