using Pppm.Codes;

namespace Pppm.Coding.Mapping;

/// <summary>
/// A codeword of one or two pulses, as a value. Signs are +1 or -1, and a second sign of 0 means one pulse.
/// </summary>
internal readonly record struct Symbol(int Port, int Sign, int SecondPort = 0, int SecondSign = 0)
{
    public int Pulses => SecondSign == 0 ? 1 : 2;

    /// <summary>Refills <paramref name="codeword"/> with these pulses, and returns it.</summary>
    public Codeword Into(Codeword codeword)
    {
        codeword.Clear();
        codeword.TryAdd(Port, Sign);
        if (Pulses == 2)
        {
            codeword.TryAdd(SecondPort, SecondSign);
        }

        return codeword;
    }
}
