namespace Pppm.Planning.Paper;

internal enum Verdict
{
    Holds,
    HoldsInPart,
    Fails,
}

/// <summary>Something that the paper says, in our words, and what computation makes of it.</summary>
internal sealed record Claim(string Statement, Verdict Verdict, string Evidence);
