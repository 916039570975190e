namespace IesActors.Reports;

internal enum ChartKind
{
    Line,

    /// <summary>Areas piled up on both sides of zero.</summary>
    Stack,
    Bar,
    Scatter,

    /// <summary>Its series are the percentiles 5, 25, 50, 75 and 95, or a lower limit, a centre and an upper limit.</summary>
    Band,

    /// <summary>Each series is a row whose values are indices into States.</summary>
    Timeline,
    Network,
}

/// <summary>Unstacked draws a line over a stack.</summary>
internal sealed record ChartSeries(string Name, double[] Y, bool Unstacked = false, double[]? X = null);

internal sealed record Marker(string Label, double X);

internal sealed record DiagramNode(string Name, string Kind);

/// <summary>Loading is in percent, or NaN where there is no limit.</summary>
internal sealed record DiagramLink(int From, int To, string Name, string Kind, double Loading);

/// <summary>What the page needs to draw a chart. With IsTime, X is in milliseconds of the run's own clock.</summary>
internal sealed record Chart(string Title, ChartKind Kind, string XLabel, string YLabel, ChartSeries[] Series)
{
    public double[]? X { get; init; }

    public string[]? Categories { get; init; }

    public bool IsTime { get; init; }

    public string[]? States { get; init; }

    public Marker[]? Markers { get; init; }

    public DiagramNode[]? Nodes { get; init; }

    public DiagramLink[]? Links { get; init; }

    public string? Note { get; init; }
}

/// <summary>A table whose first cell in each row is its name.</summary>
internal sealed record FigureTable(string[] Columns, List<string[]> Rows);

internal sealed record ReportContent(
    string Title,
    string Study,
    FigureTable Answer,
    List<string> Warnings,
    List<Chart> Charts,
    FigureTable Figures,
    FigureTable Record
);
