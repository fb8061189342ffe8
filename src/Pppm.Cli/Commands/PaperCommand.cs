using System.Text.RegularExpressions;
using Pppm.Cli.Options;
using Pppm.Cli.Plots;
using Pppm.Cli.Reports;
using Pppm.Cli.Terminals;
using Pppm.Formats.Files;
using Pppm.Formats.Rows;
using Pppm.Planning.Paper;

namespace Pppm.Cli.Commands;

internal static partial class PaperCommand
{
    private static readonly Flag Folder = Flags.Out with
    {
        Value = "DIR",
        Help = "The folder for the figures, made if need be. Without it, only the claims are checked.",
    };

    private static readonly Field<(Claim? Claim, Crossover? Crossover)>[] Fields =
    [
        new("claim", row => row.Claim?.Statement),
        new("verdict", row => row.Claim is { } claim ? Word(claim.Verdict) : null),
        new("evidence", row => row.Claim?.Evidence),
        new("scheme", row => row.Crossover?.Scheme),
        new("beats_dolinar_up_to", row => row.Crossover?.Energy),
        new("beats_dolinar_again_from", row => row.Crossover?.LeadsAgainFrom),
    ];

    public static CommandSpec Spec { get; } =
        new(
            "paper",
            "Redraws the three figures of Kianvash and Rosati's PPPM paper as PNG, SVG, PDF and CSV, "
                + "and checks its claims.",
            ["pppm paper --out figures"],
            [Folder, Flags.Format],
            Run
        );

    private static int Run(Arguments arguments, Terminal terminal)
    {
        Destination destination = new(arguments, terminal, outTakesRows: false);
        IReadOnlyList<Crossover> crossovers = PaperClaims.Crossovers();
        if (arguments.Text(Folder) is { } folder)
        {
            AtomicFile.CreateFolder(folder);
            Save(
                [PaperFigure.Hadamard(), PaperFigure.FixedModes(), PaperFigure.Transition(crossovers)],
                folder,
                terminal
            );
        }
        else
        {
            terminal.Note("Give --out DIR for the figures.");
        }

        IReadOnlyList<Claim> claims = PaperClaims.Check();
        destination.Write(
            [
                .. claims.Select(claim => (claim, (Crossover?)null)),
                .. crossovers.Select(crossover => ((Claim?)null, crossover)),
            ],
            Fields,
            (writer, _) => Report(writer, claims, crossovers)
        );
        return ExitCode.Success;
    }

    private static void Save(PaperFigure[] figures, string folder, Terminal terminal)
    {
        foreach (PaperFigure figure in figures)
        {
            string stem = Path.Join(folder, figure.Name);
            AtomicFile.Write(stem + ".csv", stream => RowWriter.Csv(stream, figure.Points, PaperFigure.Fields));
            foreach (string extension in (string[])[".png", ".svg", ".pdf"])
            {
                terminal.Cancellation.ThrowIfCancellationRequested();
                ChartFile.Save(figure.Chart, stem + extension);
            }
        }

        terminal.Note(
            $"Wrote {string.Join(", ", figures.Select(figure => figure.Name))} to {folder}, each as .png, .svg, "
                + ".pdf and .csv."
        );
    }

    private static void Report(TextWriter writer, IReadOnlyList<Claim> claims, IReadOnlyList<Crossover> crossovers)
    {
        writer.WriteLine(
            "The paper's claims, on ideal hardware. Its PPPM rate is pppm-bound; "
                + "pppm is the exact rate of its receiver."
        );
        writer.WriteLine(
            "E is in photons per mode and rates are in bits per mode. Ranges of E are sought from 0.0001 to 1.\n"
        );
        foreach (Claim claim in claims)
        {
            writer.WriteLine($"{Word(claim.Verdict), -15}{claim.Statement}");
            foreach (Match line in WrappedLine().Matches(claim.Evidence))
            {
                writer.WriteLine($"{"", -15}{line.Value}");
            }

            writer.WriteLine();
        }

        writer.WriteLine("Energies, in photons per mode, at which each code with its best N beats dolinar:\n");
        TextTable.Write(
            writer,
            crossovers,
            new("scheme", row => row.Scheme, AlignLeft: true),
            new("up to", row => $"{row.Energy:F5}"),
            new("and again from", row => TextTable.Fixed(row.LeadsAgainFrom, 4))
        );
    }

    private static string Word(Verdict verdict) =>
        verdict switch
        {
            Verdict.Holds => "holds",
            Verdict.HoldsInPart => "holds in part",
            _ => "fails",
        };

    // Up to 90 characters, and never broken inside "E = 0.1".
    [GeneratedRegex(@"\S.{0,89}(?<!=)(?= [^=]|$)")]
    private static partial Regex WrappedLine();
}
