namespace Pppm.Coding.Timing;

/// <summary>Puts tags in order that are only slightly out of it, as a tagger's channels deliver them.</summary>
internal static class TagOrder
{
    /// <summary>How many tags one may overtake.</summary>
    public const int Window = 1 << 14;

    /// <param name="tags">The tags as they come.</param>
    /// <param name="tooLate">The error for a tag that belongs before one that has already been given.</param>
    public static IEnumerable<TimeTag> Sorted(IEnumerable<TimeTag> tags, Func<TimeTag, Exception> tooLate)
    {
        const int Mask = Window - 1;
        var held = new TimeTag[Window];
        long count = 0;
        var given = long.MinValue;
        foreach (var tag in tags)
        {
            if (count >= Window)
            {
                given = held[count & Mask].Picoseconds;
                yield return held[count & Mask];
            }

            if (tag.Picoseconds < given)
            {
                throw tooLate(tag);
            }

            var place = count++;
            for (
                ;
                place > Math.Max(count - Window, 0) && held[(place - 1) & Mask].Picoseconds > tag.Picoseconds;
                place--
            )
            {
                held[place & Mask] = held[(place - 1) & Mask];
            }

            held[place & Mask] = tag;
        }

        for (var place = Math.Max(count - Window, 0); place < count; place++)
        {
            yield return held[place & Mask];
        }
    }
}
