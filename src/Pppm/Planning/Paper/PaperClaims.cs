using static System.FormattableString;

namespace Pppm.Planning.Paper;

internal enum Verdict
{
    Holds,
    HoldsInPart,
    Fails,
}

/// <summary>Something that the paper says, in our words, and what computation makes of it.</summary>
internal sealed record Claim(string Statement, Verdict Verdict, string Evidence);

/// <summary>Where a code, at its best N, carries more than the Dolinar receiver.</summary>
/// <param name="Scheme">The code.</param>
/// <param name="Energy">The end of its lead at low energy.</param>
/// <param name="LeadsAgainFrom">Where, below E = 10, it leads once more because its codebook holds over one bit a mode.</param>
internal sealed record Crossover(string Scheme, double Energy, double? LeadsAgainFrom);

/// <summary>
/// Checks Kianvash and Rosati, "Probabilistic pulse-position modulation for classical communication on quantum channels".
/// Its R_PPPM is <c>pppm-bound</c>, so claims about PPPM are judged by that, with the exact rate beside it.
/// </summary>
internal static class PaperClaims
{
    // The paper's low-energy regime ends at |α| = 0.01, and it puts the transition at about 0.1 photons.
    private const double Low = 1e-4,
        Transition = 0.1;
    private const int N = 16;

    private static readonly RateCurve Dolinar = RateCurve.Dolinar,
        Hadamard = new("hadamard"),
        Bound = new("pppm-bound"),
        Exact = new("pppm");
    private static readonly RateCurve Ook = new("ook"),
        Ternary = new("ternary");
    private static readonly RateCurve FixedHadamard = Hadamard with { Modes = N },
        FixedBound = Bound with { Modes = N },
        FixedExact = Exact with { Modes = N };

    public static IReadOnlyList<Crossover> Crossovers() =>
        [
            .. from curve in new[] { Hadamard, Bound, Exact, new RateCurve("multipulse") }
            let leads = RateCurve.Leads(curve.Rate, Dolinar.Rate, 0.01, 10)
            where leads.Count > 0
            select new Crossover(curve.Scheme, leads[0].To, leads.Count > 1 ? leads[1].From : null),
        ];

    public static IReadOnlyList<Claim> Check() =>
        [
            BpskNearsHolevo(),
            HadamardBeatsDolinar(),
            LargerCodesAreBetter(),
            HadamardIsBestAtLowEnergy(),
            DolinarIsBestInOneMode(),
            OnePulseIsHadamard(),
            RateIsALowerBound(),
            PrintedFormulaIsTheRate(),
            PppmBeatsHadamard(),
            PppmBeatsHalfSizeHadamard(),
            OneDeviceServesAWiderRange(),
            PppmWinsTheTransition(),
        ];

    private static Claim BpskNearsHolevo()
    {
        double holevo = new RateCurve("holevo").Rate(Low),
            bpsk = new RateCurve("holevo-bpsk").Rate(Low) / holevo,
            hadamard = Hadamard.Rate(Low) / holevo;
        return new(
            "At low energy BPSK can come close to the Holevo limit, but Hadamard codes stay below it.",
            Judge(bpsk > 0.99, hadamard < 0.99),
            Invariant(
                $"At E = {Low}, holevo-bpsk reaches {100 * bpsk:F2}% of holevo, and hadamard {100 * hadamard:F1}%."
            )
        );
    }

    private static Claim HadamardBeatsDolinar() =>
        new(
            "At low energy a large enough Hadamard code beats the Dolinar receiver.",
            Judge(Hadamard.GainOver(Dolinar, Low) > 0),
            Invariant(
                $"At E = {Low}, N = {Hadamard.At(Low).Modes} carries {Hadamard.Rate(Low) / Dolinar.Rate(Low):F2} times as much. The best N leads for {Ranges(Hadamard, Dolinar)}."
            )
        );

    private static Claim LargerCodesAreBetter()
    {
        int best = Hadamard.At(Low).Modes!.Value;
        double PerPhoton(int modes) => (Hadamard with { Modes = modes }).Rate(Low) / Low;
        return new(
            "At low energy a Hadamard code improves as N grows.",
            Judge(PerPhoton(best) > PerPhoton(N), PerPhoton(16 * best) > PerPhoton(best)),
            Invariant(
                $"At E = {Low}, bits per photon are {PerPhoton(N):F2} at N = {N}, {PerPhoton(best):F2} at the best N = {best}, and {PerPhoton(16 * best):F2} at N = {16 * best}."
            )
        );
    }

    private static Claim HadamardIsBestAtLowEnergy() =>
        new(
            "At low energy no code with single-photon detectors beats Hadamard codes.",
            Judge(new[] { Bound, Exact, Ook, Ternary }.All(rival => rival.GainOver(Hadamard, Low) < 1e-9)),
            Invariant(
                $"Against hadamard at E = {Low}: pppm-bound {Gain(Bound, Hadamard, Low)}, pppm {Gain(Exact, Hadamard, Low)}, {AtPeak(Ook, Hadamard, Low)}, {AtPeak(Ternary, Hadamard, Low)}."
            )
        );

    private static Claim DolinarIsBestInOneMode() =>
        new(
            "No scheme that reads each mode alone beats the Dolinar receiver.",
            Judge(new[] { Ook, Ternary }.All(rival => rival.GainOver(Dolinar, Transition) <= 0)),
            Invariant(
                $"Against dolinar at E = {Transition}: {AtPeak(Ook, Dolinar, Transition)}, {AtPeak(Ternary, Dolinar, Transition)}. Neither sends BPSK, so this does not test the claim for BPSK alone."
            )
        );

    private static Claim OnePulseIsHadamard()
    {
        double[] differences =
        [
            .. Grid()
                .Select(at =>
                    Math.Abs(
                        (
                            (Bound with { Modes = at.Modes }).At(at.Energy, p: 1).Rate
                            / (Hadamard with { Modes = at.Modes }).Rate(at.Energy)
                        ) - 1
                    )
                ),
        ];
        int equal = differences.Count(difference => difference < 1e-12);
        return new(
            "With p = 1, PPPM is the Hadamard code.",
            Judge(equal == differences.Length),
            Invariant($"The rates agree to 12 digits at {equal} of {differences.Length} points {GridText}.")
        );
    }

    private static Claim RateIsALowerBound()
    {
        double[] gains =
        [
            .. Grid()
                .Select(at =>
                    (
                        (Exact with { Modes = at.Modes }).At(at.Energy, p: 0.5).Rate
                        / (Bound with { Modes = at.Modes }).At(at.Energy, p: 0.5).Rate
                    ) - 1
                ),
        ];
        return new(
            "The paper's rate is a lower bound on what its receiver achieves.",
            Judge(gains.Min() > -1e-12),
            Invariant(
                $"With p = 0.5, pppm differs from pppm-bound by {Percent(gains.Min())} to {Percent(gains.Max())} at {gains.Length} points {GridText}."
            )
        );
    }

    private static Claim PrintedFormulaIsTheRate()
    {
        double printed = new RateCurve("pppm-printed", N).At(Transition, p: 0.5).Rate,
            corrected = FixedBound.At(Transition, p: 0.5).Rate;
        return new(
            "The final formula, as printed, gives that rate.",
            Judge(Math.Abs(printed - corrected) < 1e-9),
            Invariant(
                $"At E = {Transition}, N = {N}, p = 0.5 it gives {printed:F4} bits per mode, and {corrected:F4} once its last term is not multiplied by N(N-1)/2. The other checks use the corrected form."
            )
        );
    }

    private static Claim PppmBeatsHadamard()
    {
        double? hadamard = FixedHadamard.BeatsDolinarUpTo(),
            bound = FixedBound.BeatsDolinarUpTo();
        return new(
            "At fixed N, PPPM beats the Hadamard code, and beats Dolinar up to a higher energy.",
            Judge(FixedBound.GainOver(FixedHadamard, Transition) > 1e-9, bound > hadamard),
            Invariant(
                $"With N = {N} at E = {Transition}: pppm-bound {Gain(FixedBound, FixedHadamard, Transition)}, pppm {Gain(FixedExact, FixedHadamard, Transition)}. Dolinar is beaten up to E = {hadamard:G4} by hadamard, {bound:G4} by pppm-bound, {FixedExact.BeatsDolinarUpTo():G4} by pppm."
            )
        );
    }

    private static Claim PppmBeatsHalfSizeHadamard()
    {
        RateCurve half = Hadamard with { Modes = N / 2 };
        return new(
            "There, PPPM on N modes also beats the Hadamard code on N/2.",
            Judge(FixedBound.GainOver(half, Transition) > 0),
            Invariant(
                $"N = {N} against N = {N / 2} at E = {Transition}: pppm-bound {Gain(FixedBound, half, Transition)}, leading for {Ranges(FixedBound, half)}; pppm {Gain(FixedExact, half, Transition)}, leading for {Ranges(FixedExact, half)}."
            )
        );
    }

    private static Claim OneDeviceServesAWiderRange()
    {
        const int Device = 64;
        List<(double From, double To)> Near(RateCurve curve) =>
            RateCurve.Leads((curve with { Modes = Device }).Rate, energy => 0.95 * Hadamard.Rate(energy), Low, 1);
        static double Span(List<(double From, double To)> ranges) =>
            ranges.Sum(range => Math.Log(range.To / range.From));
        List<(double, double)> hadamard = Near(Hadamard),
            bound = Near(Bound);
        return new(
            "One PPPM device serves a wider range of energies than one Hadamard device.",
            Judge(Span(bound) > Span(hadamard)),
            Invariant(
                $"N = {Device} reaches 95% of the best Hadamard code of any N for {Text(hadamard)} with hadamard, {Text(bound)} with pppm-bound, {Text(Near(Exact))} with pppm."
            )
        );
    }

    private static Claim PppmWinsTheTransition()
    {
        double Earlier(double energy) => Math.Max(Hadamard.Rate(energy), Dolinar.Rate(energy));
        List<(double, double)> Wins(RateCurve curve) =>
            RateCurve.Leads(curve.Rate, Earlier, Transition / 2, Transition * 2);
        List<(double, double)> bound = Wins(Bound);
        return new(
            "Near E = 0.1, PPPM beats both the Hadamard codes and the Dolinar receiver.",
            Judge(bound.Count > 0, Bound.Rate(Transition) > Earlier(Transition)),
            Invariant(
                $"Between E = {Transition / 2} and {Transition * 2}, pppm-bound beats both hadamard and dolinar for {Text(bound)}, and pppm for {Text(Wins(Exact))}. "
            )
                + Invariant(
                    $"Rates at E = {Transition}: {string.Join(", ", new[] { Hadamard, Bound, Dolinar, Exact, Ook, Ternary }.Select(curve => Invariant($"{curve.Scheme} {curve.Rate(Transition):F4}")))}."
                )
        );
    }

    private static string GridText => Invariant($"with N from 4 to 256 and E from {Low} to 1");

    private static IEnumerable<(int Modes, double Energy)> Grid() =>
        from modes in (int[])[4, 16, 64, 256]
        from energy in RateCurve.Energies(Low, 1, 9)
        select (modes, energy);

    private static Verdict Judge(params bool[] parts) =>
        !parts.Contains(false) ? Verdict.Holds
        : parts.Contains(true) ? Verdict.HoldsInPart
        : Verdict.Fails;

    private static string Percent(double share) => Invariant($"{100 * share:+0.0;-0.0;+0.0}%");

    private static string Gain(RateCurve curve, RateCurve rival, double energy) =>
        Percent(curve.GainOver(rival, energy));

    private static string AtPeak(RateCurve curve, RateCurve rival, double energy) =>
        Invariant($"{curve.Scheme} {Gain(curve, rival, energy)} at peak-to-mean {curve.At(energy).PeakToMean:F0}");

    private static string Ranges(RateCurve curve, RateCurve rival) =>
        Text(RateCurve.Leads(curve.Rate, rival.Rate, Low, 1));

    private static string Text(List<(double From, double To)> ranges) =>
        ranges.Count == 0
            ? "no E"
            : "E " + string.Join(" and ", ranges.Select(range => Invariant($"from {range.From:G4} to {range.To:G4}")));
}
