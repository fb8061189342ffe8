using System.Buffers.Binary;
using System.Security.Cryptography;

namespace Pppm.Coding;

/// <summary>What travels after a file to vouch for the whole of it: its SHA-256 hash and its length.</summary>
internal sealed class FileSeal : IDisposable
{
    public const int Length = SHA256.HashSizeInBytes + sizeof(long);

    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private long _bytes;

    /// <summary>Takes in the file's next bytes.</summary>
    public void Append(ReadOnlySpan<byte> part)
    {
        _hash.AppendData(part);
        _bytes += part.Length;
    }

    /// <summary>The seal of the bytes so far.</summary>
    public byte[] Value()
    {
        byte[] seal = new byte[Length];
        _hash.GetCurrentHash(seal);
        BinaryPrimitives.WriteInt64LittleEndian(seal.AsSpan(SHA256.HashSizeInBytes), _bytes);
        return seal;
    }

    public void Dispose() => _hash.Dispose();
}
