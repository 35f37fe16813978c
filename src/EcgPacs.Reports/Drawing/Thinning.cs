using System.Runtime.CompilerServices;

namespace EcgPacs.Reports;

/// <summary>Drops the points that paper cannot show, which keeps files small.</summary>
internal static class Thinning
{
    /// <summary>About the width of a line, in points.</summary>
    private const double Resolution = 0.56;

    /// <summary>Of each run of points in one thin column, the highest and the lowest. No peak is lost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Point[] Line(ReadOnlySpan<Point> points)
    {
        List<Point> kept = [];
        for (int start = 0, end; start < points.Length; start = end)
        {
            var (column, top, bottom) = (Math.Floor(points[start].X / Resolution), start, start);
            for (end = start + 1; end < points.Length && Math.Floor(points[end].X / Resolution) == column; end++)
            {
                top = points[end].Y < points[top].Y ? end : top;
                bottom = points[end].Y > points[bottom].Y ? end : bottom;
            }

            kept.Add(points[Math.Min(top, bottom)]);
            if (points[bottom].Y - points[top].Y > Resolution / 4)
            {
                kept.Add(points[Math.Max(top, bottom)]);
            }
        }

        return [.. kept];
    }

    /// <summary>One dot for each small square that holds any.</summary>
    public static Point[] Dots(IEnumerable<Point> points, double diameter) =>
        [.. points.DistinctBy(point => ((long)(point.X / diameter) << 20) + (long)(point.Y / diameter))];
}
