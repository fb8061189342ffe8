namespace Pppm.Coding.RepeatAccumulate;

/// <summary>A small linear programme, solved with + - × ÷ alone so that every machine finds the same bits.</summary>
internal static class Simplex
{
    private const double Tolerance = 1e-11;

    /// <summary>
    /// Maximises gain·x over x ≥ 0 with row·x ≤ 1 for each of <paramref name="rows"/>, which must bound x.
    /// </summary>
    public static double[] Maximise(double[] gain, IEnumerable<double[]> rows)
    {
        int columns = gain.Length;
        double[][] table = [.. rows.Select(row => row.Append(1).ToArray()), [.. gain.Select(value => -value), 0]];
        double[] cost = table[^1];
        int[] outside = [.. Enumerable.Range(0, columns)];
        int[] inside = [.. Enumerable.Range(columns, table.Length - 1)];

        // Bland's rule, which cannot cycle: of the variables that qualify, always the first.
        while (
            Enumerable.Range(0, columns).Where(j => cost[j] < -Tolerance).OrderBy(j => outside[j]).FirstOrDefault(-1)
                is >= 0
                    and int column
        )
        {
            int row = Enumerable
                .Range(0, inside.Length)
                .Where(i => table[i][column] > Tolerance)
                .MinBy(i => (table[i][columns] / table[i][column], inside[i]));
            Pivot(table, table[row], column);
            (inside[row], outside[column]) = (outside[column], inside[row]);
        }

        return
        [
            .. Enumerable
                .Range(0, columns)
                .Select(j => Array.IndexOf(inside, j) is >= 0 and int row ? Math.Max(0, table[row][columns]) : 0),
        ];
    }

    private static void Pivot(double[][] table, double[] pivotRow, int column)
    {
        double pivot = pivotRow[column];
        pivotRow[column] = 1;
        for (int j = 0; j < pivotRow.Length; j++)
        {
            pivotRow[j] /= pivot;
        }

        foreach (double[] row in table.Where(row => row != pivotRow))
        {
            double factor = row[column];
            row[column] = 0;
            for (int j = 0; j < row.Length; j++)
            {
                row[j] -= factor * pivotRow[j];
            }
        }
    }
}
