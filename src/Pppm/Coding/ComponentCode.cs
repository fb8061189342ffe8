using Pppm.Coding.Mapping;
using Pppm.Coding.Polar;
using Pppm.Coding.RepeatAccumulate;

namespace Pppm.Coding;

/// <summary>
/// The error-correcting code on one level of a frame's labels. Threads share it, each with its own workspace.
/// </summary>
internal abstract class ComponentCode(MeasuredLevel level)
{
    public CodeLevel Bits { get; } = level.Bits;

    public abstract int DataBits { get; }

    protected BitChannel Channel { get; } = level.Channel;

    /// <summary>
    /// Encodes the next <see cref="DataBits"/> bits, and XORs the result into the labels from bit
    /// <paramref name="shift"/> up.
    /// </summary>
    public abstract void Encode(ref BitCursor data, Span<ulong> labels, int shift, Workspace workspace);

    /// <summary>
    /// Finds the data, and changes the labels as <see cref="Encode"/> did. A positive quantised LLR favours a code bit
    /// of 0. Returns false if it knows that it failed; true promises nothing.
    /// </summary>
    public abstract bool Decode(
        ReadOnlySpan<sbyte> llrs,
        ref BitCursor data,
        Span<ulong> labels,
        int shift,
        Workspace workspace
    );

    /// <summary>One thread's buffers.</summary>
    internal sealed class Workspace
    {
        private uint[] _words = [];
        private uint[] _planes = [];

        public PolarDecoder Polar { get; } = new();

        public PeelingDecoder Peeling { get; } = new();

        public BeliefDecoder Belief { get; } = new();

        public Span<uint> Words(int count) => Scratch.Take(ref _words, count);

        public Span<uint> Planes(int count) => Scratch.Take(ref _planes, count);
    }
}
