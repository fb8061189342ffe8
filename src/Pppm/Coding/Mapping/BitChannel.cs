namespace Pppm.Coding.Mapping;

/// <summary>
/// What the bits of one stage go through, as measured: how often each grade of <see cref="Confidence"/> pointed to the
/// right value and to the wrong one. Whole numbers, so that every machine builds the same code from them.
/// </summary>
/// <param name="Right">Counts by grade. Grade 0 points nowhere, and is counted here.</param>
/// <param name="Wrong">Counts by grade.</param>
internal sealed record BitChannel(long[] Right, long[] Wrong)
{
    public BitChannel()
        : this(new long[Confidence.Grades], new long[Confidence.Grades]) { }

    public long Samples => Right.Sum() + Wrong.Sum();

    /// <summary>The channel as binary symmetric channels: each one's share, and its z = 2√(p(1-p)).</summary>
    public IEnumerable<(double Share, double Z)> Parts
    {
        get
        {
            double samples = Samples;
            return Enumerable
                .Range(0, Confidence.Grades)
                .Select(grade =>
                    ((Right[grade] + Wrong[grade]) / samples, 2 * Math.Sqrt(ErrorRate(grade) * (1 - ErrorRate(grade))))
                );
        }
    }

    /// <summary>The Bhattacharyya parameter: 0 for a perfect channel, 1 for a useless one.</summary>
    public double Z => Math.Min(1, Parts.Sum(part => part.Share * part.Z));

    /// <summary>In bits per bit.</summary>
    public double Capacity => Parts.Select((part, grade) => part.Share * Worth(grade)).Sum();

    /// <summary>The information, in bits, in one bit of this grade.</summary>
    public double Worth(int grade) => 1 - Uncertainty(ErrorRate(grade));

    /// <summary>Counts grades that were taken against the true bits.</summary>
    public void Tally(ReadOnlySpan<sbyte> grades)
    {
        for (int grade = 0; grade < Confidence.Grades; grade++)
        {
            Right[grade] += grades.Count((sbyte)grade);
            Wrong[grade] += grade == 0 ? 0 : grades.Count((sbyte)-grade);
        }
    }

    /// <summary>The log-likelihood ratio that each grade stands for, indexed by the grade as a byte.</summary>
    public float[] Ratios()
    {
        float[] ratios = new float[256];
        for (int grade = 1; grade < Confidence.Grades; grade++)
        {
            ratios[grade] = (float)Math.Log((1 - ErrorRate(grade)) / ErrorRate(grade));
            ratios[256 - grade] = -ratios[grade];
        }

        return ratios;
    }

    // Half a count on each side: never having seen an error does not prove that there are none.
    private double ErrorRate(int grade) => grade == 0 ? 0.5 : (Wrong[grade] + 0.5) / (Right[grade] + Wrong[grade] + 1);

    private static double Uncertainty(double p) => -(p * Math.Log2(p)) - ((1 - p) * Math.Log2(1 - p));
}
