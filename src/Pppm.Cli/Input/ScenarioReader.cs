using System.Globalization;
using Pppm.Numerics;
using Pppm.Optics;
using Pppm.Planning;
using static Pppm.Cli.Input.QuantityKind;

namespace Pppm.Cli.Input;

/// <summary>Turns the settings of a scenario file into a <see cref="Scenario"/>.</summary>
internal sealed class ScenarioReader(TomlSettings file)
{
    private const string Version = "1";

    public Scenario Read(string defaultName)
    {
        // First, because a later version's keys are not misspellings.
        if (file["version"] is { Text: not Version } version)
        {
            throw file.Error(
                version.Line,
                $"version {version.Text} is not one that this pppm reads: give version = {Version}, or update pppm."
            );
        }

        ScenarioKeys.RefuseUnknown(file);
        _ = file["version"] ?? throw Missing("version", $"version = {Version}");
        try
        {
            LinkBudget budget = ReadBudget().RequireRatable();
            NoiseSources noise = ReadNoise(budget);
            string name = file["name"] is { Text.Length: > 0 } given ? given.Text : defaultName;
            return new(name, budget, ReadHardware(noise, budget.SlotSeconds), noise, ReadModes());
        }
        catch (InputException refusal) when (refusal.Parameter is { } parameter)
        {
            throw Located(parameter, refusal.Message);
        }
    }

    private LinkBudget ReadBudget() =>
        new()
        {
            Power = Required("transmitter.power", Power),
            Wavelength = Required("transmitter.wavelength", Length),
            SlotSeconds = Required("slot", Time),
            Path = ReadPath(),
            Losses =
            [
                .. file
                    .Values.Where(setting => setting.Key.StartsWith(ScenarioKeys.Losses, StringComparison.Ordinal))
                    .Select(loss => new Gain(ScenarioKeys.NameOf(loss.Key), -Required(loss.Key, LossDecibels))),
            ],
        };

    private OpticalPath ReadPath()
    {
        const string Media = "\"free-space\" or \"fibre\"";
        TomlEntry medium = file["path.medium"] ?? throw Missing("path.medium", Media);
        double distance = Required("path.distance", Length);
        switch (medium.Text.ToLowerInvariant())
        {
            case "free-space" or "free space" or "free_space":
                Refuse("path.attenuation", "applies to a fibre only: give the atmosphere's loss under [losses].");
                return new FreeSpacePath
                {
                    Distance = distance,
                    TransmitAperture = Required("transmitter.aperture", Length),
                    ReceiveAperture = Required("receiver.aperture", Length),
                };
            case "fibre" or "fiber":
                Refuse("transmitter.aperture", "applies to free space only: remove it.");
                Refuse("receiver.aperture", "applies to free space only: remove it.");
                return new FibrePath
                {
                    Distance = distance,
                    DecibelsPerMetre = Required("path.attenuation", Attenuation),
                };
            default:
                throw file.Error(medium.Line, $"medium \"{medium.Text}\" is unknown: give {Media}.");
        }
    }

    private NoiseSources ReadNoise(LinkBudget budget)
    {
        if (file["background.power"] is not null)
        {
            Refuse("background.counts", "and power would count the background twice: keep one.");
        }

        return new()
        {
            DarkCounts = Optional("receiver.dark_counts", Frequency) ?? 0,
            BackgroundCounts = Optional("background.counts", Frequency) ?? 0,
            BackgroundPhotons = budget.PhotonRate(Optional("background.power", Power) ?? 0),
        };
    }

    private Hardware ReadHardware(NoiseSources noise, double slot)
    {
        if (
            file["receiver.phase_noise"] is { } phase
            && Quantity.TryParse(phase.Text, Angle, out double angle, out bool hasUnit)
            && !hasUnit
            && angle != 0
        )
        {
            throw file.Error(
                phase.Line,
                $"phase_noise \"{phase.Text}\" needs a unit: give {Quantity.Describe(Angle)}."
            );
        }

        double efficiency = Optional("receiver.efficiency", Fraction) ?? 1;
        return new()
        {
            Efficiency = efficiency,
            Noise = noise.PerSlot(efficiency, slot),
            StageLoss = Optional("receiver.stage_loss", Loss) ?? 0,
            Visibility = Optional("receiver.visibility", Fraction) ?? 1,
            PhaseNoise = Optional("receiver.phase_noise", Angle) ?? 0,
            SplitterError = Optional("receiver.splitter_error", Fraction) ?? 0,
            DeadTime = (Optional("receiver.dead_time", Time) ?? 0) / slot,
            FeedbackDelay = (Optional("receiver.feedback_delay", Time) ?? 0) / slot,
            MaxDisplacement = Number(
                "receiver.max_displacement",
                NumberStyles.Float,
                "a number of photons per slot, such as 100"
            ),
        };
    }

    private int? ReadModes()
    {
        const string Allowed = "a power of two from 2 to 1048576";
        return Number("receiver.modes", NumberStyles.None, Allowed) is not { } modes ? null
            : modes is >= 2 and <= 1 << 20 && double.IsPow2(modes) ? (int)modes
            : throw Require.Refusal("modes", modes, Allowed);
    }

    private double? Number(string key, NumberStyles style, string allowed) =>
        file[key] is not { } setting ? null
        : double.TryParse(setting.Text, style, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
        : throw file.Error(
            setting.Line,
            $"{ScenarioKeys.NameOf(key)} \"{setting.Text}\" is not allowed: give {allowed}."
        );

    private double Required(string key, QuantityKind kind) =>
        Optional(key, kind) ?? throw Missing(key, Quantity.Describe(kind));

    private double? Optional(string key, QuantityKind kind)
    {
        try
        {
            return file[key] is { } setting ? Quantity.Parse(setting.Text, kind, ScenarioKeys.NameOf(key)) : null;
        }
        catch (InputException refusal)
        {
            throw file.Error(file[key]?.Line, refusal.Message);
        }
    }

    private void Refuse(string key, string reason)
    {
        if (file[key] is { } setting)
        {
            throw file.Error(setting.Line, $"{ScenarioKeys.NameOf(key)} {reason}");
        }
    }

    private InputException Missing(string key, string allowed) =>
        file.Error(
            file.Tables.FirstOrDefault(table => table.Key == ScenarioKeys.SectionOf(key))?.Line,
            $"\"{ScenarioKeys.NameOf(key)}\" is missing {ScenarioKeys.PlaceOf(key)}: give {allowed}."
        );

    /// <summary>The library refuses a value in its own units and under its flag's name. This adds what the file said, and where.</summary>
    private InputException Located(string parameter, string message)
    {
        string name = parameter.Replace('-', '_');
        TomlEntry? setting =
            parameter == "noise"
                ? file["slot"]
                : file[parameter] ?? file[ScenarioKeys.All.First(key => ScenarioKeys.NameOf(key) == name)];
        string units = name switch
        {
            "power" => " (in watts)",
            "background.power" => " (in photons per second)",
            "wavelength" or "transmitter.aperture" or "receiver.aperture" => " (in metres)",
            "slot" => " (in seconds)",
            "phase_noise" => " (in radians)",
            "attenuation" => " (in dB per metre)",
            "dead_time" or "feedback_delay" => " (in slots)",
            "noise" => " (dark and background counts per slot)",
            _ => "",
        };
        return file.Error(
            setting?.Line,
            $"with {ScenarioKeys.NameOf(setting?.Key ?? name)} = \"{setting?.Text}\", {message.TrimEnd('.')}{units}."
        );
    }
}
