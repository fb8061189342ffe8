using System.Runtime.ExceptionServices;

namespace Pppm.Numerics;

/// <summary>
/// Parallel loops that fail as a plain loop would, so that callers catch what the documentation names.
/// </summary>
internal static class ParallelWork
{
    public static void For(int count, ParallelOptions options, Action<int> work)
    {
        try
        {
            Parallel.For(0, count, options, work);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }

    public static T[] Select<T>(int count, ParallelOptions options, Func<int, T> work)
    {
        var results = new T[count];
        For(count, options, index => results[index] = work(index));
        return results;
    }
}
