using System.Numerics;
using Pppm.Codes;

namespace Pppm.Receivers;

/// <summary>A codeword, and what the receiver reported for it.</summary>
internal sealed record Arrival(Codeword Sent, Detection Detection);

/// <summary>
/// Jitter can move a count into an earlier codeword, so each report is held back until no later count can reach it.
/// </summary>
internal sealed class SpillBuffer
{
    // A Gaussian error is larger than this once in 1e15 counts, and the count is then lost.
    private const double Deviations = 8;

    private readonly bool _isNumberResolving;
    private readonly int _lag;

    // Rings whose length is a power of two.
    private readonly Arrival[] _held;
    private readonly List<Click>[] _spilt;
    private long _sent;
    private long _released;

    public SpillBuffer(OpticalSetup setup)
    {
        _isNumberResolving = setup.IsNumberResolving;
        _lag = Lag(setup);
        var length = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * _lag) + 1);
        _held = [.. Enumerable.Range(0, length).Select(_ => new Arrival(new(), new()))];
        _spilt = [.. Enumerable.Range(0, length).Select(_ => new List<Click>())];
    }

    /// <summary>Where the next codeword and its report are to be written.</summary>
    public Arrival Next => _held[PlaceOf(_sent)];

    /// <summary>How many codewords later a report is released.</summary>
    public static int Lag(OpticalSetup setup) =>
        setup.Spills ? (int)Math.Ceiling(Deviations * setup.Hardware.Jitter / setup.Period) : 0;

    public void Restart()
    {
        Array.ForEach(_spilt, clicks => clicks.Clear());
        _sent = 0;
        _released = 0;
    }

    /// <summary>
    /// Takes in <see cref="Next"/>, and returns the earliest codeword whose report is now whole, if any.
    /// </summary>
    public Arrival? Advance()
    {
        foreach (var (codewords, click) in Next.Detection.Spill)
        {
            if (Math.Abs(codewords) <= _lag && _sent + codewords >= 0)
            {
                _spilt[PlaceOf(_sent + codewords)].Add(click);
            }
        }

        _sent++;
        return _sent > _lag ? Release() : null;
    }

    /// <inheritdoc cref="ICodewordStream.Release"/>
    public Arrival? Release()
    {
        if (_released == _sent)
        {
            return null;
        }

        var place = PlaceOf(_released++);
        var arrival = _held[place];
        var strays = _spilt[place];
        foreach (var click in strays)
        {
            arrival.Detection.Merge(click, _isNumberResolving);
        }

        strays.Clear();
        return arrival;
    }

    private int PlaceOf(long codeword) => (int)codeword & (_held.Length - 1);
}
