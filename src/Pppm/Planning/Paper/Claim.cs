namespace Pppm.Planning.Paper;

internal enum Verdict
{
    Holds,
    HoldsInPart,
    Fails,
}

/// <summary>Something that the paper says, in our words, and what computation makes of it.</summary>
/// <param name="Statement">The claim as its authors meant it.</param>
/// <param name="Verdict">What the evidence says of that.</param>
/// <param name="Evidence">The numbers.</param>
/// <param name="Remark">What we find beyond the claim's scope, which has no part in the verdict.</param>
internal sealed record Claim(string Statement, Verdict Verdict, string Evidence, string? Remark = null);
