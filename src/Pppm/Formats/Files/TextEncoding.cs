using System.Text;

namespace Pppm.Formats.Files;

/// <summary>Tells the encoding of a text file from its first bytes.</summary>
internal static class TextEncoding
{
    public static Encoding Detect(ReadOnlySpan<byte> start, Action onLegacyByte) =>
        start switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, _, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, _, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ when MostlyZero(start, 1) => Encoding.Unicode,
            _ when MostlyZero(start, 0) => Encoding.BigEndianUnicode,
            _ => Encoding.GetEncoding(
                "utf-8",
                EncoderFallback.ReplacementFallback,
                new Windows1252Fallback(onLegacyByte)
            ),
        };

    // Digits, keys and punctuation are ASCII, whose high byte in UTF-16 is zero.
    private static bool MostlyZero(ReadOnlySpan<byte> bytes, int first)
    {
        int zeros = 0;
        for (int i = first; i < bytes.Length; i += 2)
        {
            zeros += bytes[i] == 0 ? 1 : 0;
        }

        return zeros > bytes.Length / 8;
    }

    /// <summary>
    /// Decides byte by byte, since a stream's first µ may come late. A wrong guess at the code page cannot change a
    /// number: it garbles a name or a comment, or makes a unit unknown.
    /// </summary>
    private sealed class Windows1252Fallback(Action onUse) : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(onUse);

        private sealed class Buffer(Action onUse) : DecoderFallbackBuffer
        {
            private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
            private string _text = "";
            private int _next;

            public override int Remaining => _text.Length - _next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                onUse();
                _text = Windows1252.GetString(bytesUnknown);
                _next = 0;
                return true;
            }

            public override char GetNextChar() => _next < _text.Length ? _text[_next++] : '\0';

            public override bool MovePrevious() => _next > 0 && _next-- > 0;
        }
    }
}
