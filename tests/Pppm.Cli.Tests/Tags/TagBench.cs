using System.Globalization;

namespace Pppm.Cli.Tests.Tags;

/// <summary>
/// A PPM bench with one detector and a tagger, which shares no code with the product. Times are in slots of 1 ns.
/// </summary>
/// <param name="Modes">The slots that can hold a pulse.</param>
/// <param name="Guard">The empty slots after them.</param>
/// <param name="Photons">Counts in a pulse.</param>
/// <param name="Background">Counts in a slot.</param>
internal sealed record TagBench(int Modes, int Guard, double Photons, double Background)
{
    /// <summary>The background before and after the signal.</summary>
    public double Lead { get; init; } = 123_456.7;

    public double ClockError { get; init; }

    /// <summary>What the clock error gains in a slot.</summary>
    public double Drift { get; init; }

    public double Jitter { get; init; }

    public double DeadTime { get; init; }

    /// <summary>Codewords whose light is blocked.</summary>
    public (int From, int To) Dropout { get; init; }

    /// <summary>The ports of a symbols table with one pulse in each codeword.</summary>
    public static int[] Ports(string path) =>
        [
            .. File.ReadLines(path)
                .Where(line => char.IsDigit(line[0]))
                .Select(line => int.Parse(line.Split(',')[1], CultureInfo.InvariantCulture)),
        ];

    /// <summary>A table of tags.</summary>
    public string Record(int[] ports, int seed)
    {
        var random = new Random(seed);
        var period = Modes + Guard;
        var times = Arrivals(random, -Lead, (ports.Length * period) + Lead, Background).ToList();
        foreach (
            var (codeword, port) in ports.Index().Where(each => each.Index < Dropout.From || each.Index >= Dropout.To)
        )
        {
            double start = (codeword * period) + port;
            times.AddRange(Arrivals(random, start, start + 1, Photons));
        }

        var seen = Counted(times.Order())
            .Select(time => Lead + (time * (1 + ClockError + (Drift * time / 2))) + (Jitter * Normal(random)));
        return "channel,time (ps)\n"
            + string.Concat(
                seen.Order().Select(time => FormattableString.Invariant($"1,{(long)(1000 * (time + 1000))}\n"))
            );
    }

    /// <summary>The tagger's time of codeword 0, in picoseconds.</summary>
    public double Offset => 1000 * (Lead + 1000);

    private static IEnumerable<double> Arrivals(Random random, double from, double to, double rate)
    {
        double Wait() => -Math.Log(1 - random.NextDouble()) / rate;
        for (var time = from + Wait(); time < to; time += Wait())
        {
            yield return time;
        }
    }

    private static double Normal(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    private IEnumerable<double> Counted(IEnumerable<double> arrivals)
    {
        var ready = double.NegativeInfinity;
        foreach (var time in arrivals)
        {
            if (time >= ready)
            {
                ready = time + DeadTime;
                yield return time;
            }
        }
    }
}
