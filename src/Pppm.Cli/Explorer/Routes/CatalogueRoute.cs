using System.Globalization;
using System.Text.Json;
using Pppm.Cli.Input;
using Pppm.Cli.Output;
using Pppm.Planning;
using Pppm.Rates;

namespace Pppm.Cli.Explorer.Routes;

/// <summary>What the page builds its controls from, so that it knows a new scheme or example without being changed.</summary>
internal static class CatalogueRoute
{
    public static Route Route { get; } = new("/api/catalogue", [], [Reply.JsonFormat], Answer);

    private static void Answer(Job job) =>
        job.Reply.Json(
            new
            {
                Version = SimulationRows.ProgramVersion,
                Schemes = SchemeCatalogue.All.Select(scheme => new
                {
                    scheme.Name,
                    scheme.Summary,
                    Role = JsonNamingPolicy.SnakeCaseLower.ConvertName(scheme.Role.ToString()),
                    Takes = scheme.Takes.Names(),
                }),
                Flags = Query
                    .LinkFlags.Concat([Flags.Seed, Flags.Codewords])
                    .ToDictionary(flag => flag.Name, flag => flag.Help),
                Presets = ScenarioFile
                    .ExampleNames.Select(ScenarioFile.Example)
                    .Select(scenario => new { scenario.Name, Flags = FlagsOf(scenario) }),
            }
        );

    // As flags, a preset can be changed one value at a time, and its command line needs no file.
    private static Dictionary<string, string> FlagsOf(Scenario scenario)
    {
        var point = new OperatingPoint(scenario.Energy) { Modes = scenario.Modes, Hardware = scenario.Hardware };
        var flags = GridAxis
            .All.Prepend(GridAxis.Energy)
            .Where(axis => point.Settings.HasFlag(axis.Setting))
            .ToDictionary(axis => axis.Flag.Name, axis => Spelt(axis.Setting, axis.Get(point).GetValueOrDefault()));
        flags[Flags.Slot.Name] = Digits(scenario.SlotSeconds * 1e9) + "ns";
        return flags;
    }

    private static string Spelt(Setting setting, double value) =>
        setting switch
        {
            Setting.StageLoss => Digits(-10 * Math.Log10(1 - value)) + "dB",
            Setting.PhaseNoise => Digits(double.RadiansToDegrees(value)) + "deg",
            _ => Digits(value),
        };

    private static string Digits(double value) => value.ToString("g9", CultureInfo.InvariantCulture);
}
