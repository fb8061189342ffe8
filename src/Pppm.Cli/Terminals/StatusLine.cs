namespace Pppm.Cli.Terminals;

/// <summary>
/// One line of a screen that is drawn over and over. It needs only a carriage return, so it suits every terminal, and
/// a killed process leaves no cursor hidden.
/// </summary>
internal sealed class StatusLine(TextWriter screen)
{
    private const int Cells = 20;
    private const int UsualColumns = 80;

    // The terminal echoes Ctrl-C as ^C after the line.
    private const int Echo = 2;

    private string _shown = "";

    /// <param name="label">The phase.</param>
    /// <param name="share">How much of it is done, if that is known.</param>
    /// <param name="seconds">How long it has lasted.</param>
    /// <param name="secondsLeft">How long it is expected to go on, if that is known.</param>
    public static string Describe(string label, double? share, double seconds, double? secondsLeft)
    {
        if (share is not { } done)
        {
            return $"{label} {@"|/-\"[(int)(4 * seconds % 4)]} {Clock(seconds)}";
        }

        var bar = new string('#', (int)(done * Cells)).PadRight(Cells, '-');
        var left = secondsLeft is { } rest ? $", about {Clock(rest)} left" : "";
        return $"{label} [{bar}] {Math.Floor(100 * done)}% {Clock(seconds)}{left}";
    }

    public void Draw(string text)
    {
        // A line that wrapped could not be drawn over.
        text = text[..Math.Clamp(Columns() - Echo - 1, 0, text.Length)];
        if (text != _shown)
        {
            screen.Write($"\r{text}{Blank(_shown.Length - text.Length)}");
            _shown = text;
        }
    }

    public void Erase()
    {
        if (_shown.Length > 0)
        {
            screen.Write($"\r{Blank(Columns() - 1)}\r");
            _shown = "";
        }
    }

    private static string Blank(int length) => new(' ', Math.Max(length, 0));

    private static string Clock(double seconds)
    {
        var (minutes, rest) = Math.DivRem((long)seconds, 60);
        return minutes < 60 ? $"{minutes}:{rest:D2}" : $"{minutes / 60}:{minutes % 60:D2}:{rest:D2}";
    }

    private static int Columns()
    {
        try
        {
            return Console.WindowWidth is > 0 and var columns ? columns : UsualColumns;
        }
        catch (IOException)
        {
            return UsualColumns;
        }
    }
}
