using System.Globalization;
using Pppm.Formats.Tables;

namespace Pppm.Tests.Formats;

public sealed class CellNumberTests
{
    [Fact]
    public void TheQuickWayRoundsFractionsAsTheRuntimeDoes()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 100_000; trial++)
        {
            var cell = "0." + random.GetString("0123456789", 1 + (trial % 18));
            Assert.True(CellNumber.TryFraction(cell, out var number));
            Assert.Equal(double.Parse(cell, CultureInfo.InvariantCulture), number);
        }
    }

    [Theory]
    [InlineData("0.")]
    [InlineData("0.5e-3")]
    [InlineData("0,5")]
    [InlineData("0.9999999999999999999")]
    public void ItLeavesOtherCellsAlone(string cell) => Assert.False(CellNumber.TryFraction(cell, out _));
}
