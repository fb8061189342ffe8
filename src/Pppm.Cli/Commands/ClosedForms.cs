using Pppm.Cli.Options;
using Pppm.Numerics;
using Pppm.Rates;

namespace Pppm.Cli.Commands;

/// <summary>The closed-form rows of a grid, computed as they are read.</summary>
internal static class ClosedForms
{
    // Small enough that most rows are printed before a collection has to move them.
    private const int Batch = 2048;

    /// <summary>Checks every case now, so that a long output never stops halfway.</summary>
    /// <param name="grid">What to compute.</param>
    /// <param name="note">
    /// Hears of the schemes that were not named and are left out, or do not model the hardware.
    /// </param>
    /// <param name="threads">The threads to use.</param>
    /// <param name="cancellation">Makes the reading throw, after the rows that are finished.</param>
    /// <param name="progress">Hears the share that is done, on any thread.</param>
    public static IEnumerable<RateResult> Of(
        Grid grid,
        Action<string> note,
        int threads,
        CancellationToken cancellation,
        Action<double>? progress = null
    )
    {
        using var scope = Cancellation.Follow(cancellation);
        var light = new Light(grid);
        var blocked = light
            .Cases.Where(each => !grid.AreNamed && each.Scheme.ClosedFormObstacle(each.Settings) is not null)
            .ToList();
        foreach (
            var group in blocked
                .DistinctBy(each => each.Scheme)
                .GroupBy(each => each.Scheme.ClosedFormObstacle(each.Settings), each => each.Scheme)
        )
        {
            note(
                $"Left out, having no closed form with {group.Key}: {string.Join(", ", group)}. Use simulate, "
                    + "or design to rank them all."
            );
        }

        var cases = light.Cases.Except(blocked).ToList();
        foreach (var each in cases)
        {
            cancellation.ThrowIfCancellationRequested();
            each.Scheme.Rate(each.Settings);
        }

        return Compute(cases, light.Energies, threads, progress, cancellation);
    }

    private static IEnumerable<RateResult> Compute(
        List<Case> cases,
        double[] energies,
        int threads,
        Action<double>? progress,
        CancellationToken cancellation
    )
    {
        var count = cases.Count * energies.Length;
        for (var start = 0; start < count; start += Batch)
        {
            var rows = new RateResult?[Math.Min(Batch, count - start)];
            var isWhole = TryFill(rows, start);
            foreach (var row in rows)
            {
                if (row is not null)
                {
                    yield return row;
                }
            }

            if (!isWhole)
            {
                throw new OperationCanceledException(cancellation);
            }
        }

        bool TryFill(RateResult?[] rows, int start)
        {
            using var scope = Cancellation.Follow(cancellation);
            var done = start;
            try
            {
                ParallelWork.For(
                    rows.Length,
                    new() { MaxDegreeOfParallelism = threads, CancellationToken = cancellation },
                    index =>
                    {
                        var each = cases[(start + index) / energies.Length];
                        var energy = energies[(start + index) % energies.Length];
                        rows[index] = each.Scheme.Plan(each.At(energy));
                        progress?.Invoke((double)Interlocked.Increment(ref done) / count);
                    }
                );
                return true;
            }
            catch (OperationCanceledException)
            {
                return false;
            }
        }
    }
}
