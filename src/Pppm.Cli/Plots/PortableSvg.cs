using System.Globalization;
using System.Xml.Linq;
using SkiaSharp;

namespace Pppm.Cli.Plots;

/// <summary>Makes Skia's SVG scalable, repeatable, and independent of the viewer's fonts.</summary>
internal static class PortableSvg
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static string From(string skiaSvg, string title)
    {
        XElement root = XElement.Parse(skiaSvg);
        root.SetAttributeValue("viewBox", $"0 0 {root.Attribute("width")?.Value} {root.Attribute("height")?.Value}");
        root.AddFirst(new XElement(Svg + "title", title));
        foreach (XElement text in root.Descendants(Svg + "text").ToList())
        {
            Outline(text);
        }

        NumberClips(root);
        return root + "\n";
    }

    /// <summary>
    /// Editors and converters ignore embedded fonts, so outlines show the text. It stays, unpainted, to be searched and
    /// copied.
    /// </summary>
    private static void Outline(XElement text)
    {
        text.Value = text.Value.Trim('\n', '\t');
        float[] x = Numbers(text, "x");
        float[] y = Numbers(text, "y");
        using SKFont font = Lettering.Font(Numbers(text, "font-size")[0]);
        SKPoint[] positions = [.. x.Select((left, i) => new SKPoint(left, y[Math.Min(i, y.Length - 1)]))];
        using SKPath outline = font.GetTextPath(text.Value, positions);
        text.AddBeforeSelf(
            new XElement(
                Svg + "path",
                text.Attribute("transform"),
                text.Attribute("fill"),
                new XAttribute("d", outline.ToSvgPathData())
            )
        );
        text.SetAttributeValue("fill", null);
        text.SetAttributeValue("fill-opacity", "0");
    }

    private static float[] Numbers(XElement element, string attribute) =>
        [
            .. (element.Attribute(attribute)?.Value ?? "")
                .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(number => float.Parse(number, CultureInfo.InvariantCulture)),
        ];

    // Skia numbers them from a counter that lasts as long as the process.
    private static void NumberClips(XElement root)
    {
        Dictionary<string, string> references = [];
        foreach (XAttribute id in root.Descendants(Svg + "clipPath").Attributes("id"))
        {
            string name = $"clip{references.Count}";
            references[$"url(#{id.Value})"] = $"url(#{name})";
            id.Value = name;
        }

        foreach (XAttribute use in root.Descendants().Attributes("clip-path"))
        {
            use.Value = references[use.Value];
        }
    }
}
