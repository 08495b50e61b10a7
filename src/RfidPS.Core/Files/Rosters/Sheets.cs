using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace RfidPS.Files.Rosters;

/// <summary>A row that is not empty, with its cells trimmed.</summary>
internal sealed record SheetRow(int Line, string[] Cells)
{
    public int Filled => Cells.Count(cell => cell.Length > 0);

    /// <summary>How far its last filled cell is from the left edge.</summary>
    public int Extent { get; } = Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>Gets rows of text out of CSV and workbooks.</summary>
internal static class Sheets
{
    private const int CharactersSampled = 32_768;
    private const int MaxColumns = 1024;

    // A spreadsheet keeps 15 digits of a number.
    private const double FirstInexactNumber = 1e15;
    private static readonly char[] Separators = [',', ';', '\t', '|'];

    public static List<SheetRow> ReadCsv(string path, string text)
    {
        // Excel's own hint, as in "sep=;", is a first line that is no row.
        bool hasHint = text.Length > 5 && text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase);
        string sample = text.Substring(0, Math.Min(text.Length, CharactersSampled));
        char separator = hasHint ? text[4] : Separators.OrderByDescending(each => Regularity(Csv(path, sample, each))).First();
        List<SheetRow> rows = Csv(path, text, separator);
        rows.RemoveRange(0, hasHint ? 1 : 0);
        return rows.Count > 0 && text.Count(letter => letter == '"') % 2 != 0 && rows[^1].Cells.Any(cell => cell.Contains('\n'))
            ? throw UserFile.Invalid(path, "a quote opens a cell and never closes it, which swallows every later row.", rows[^1].Line)
            : rows;
    }

    /// <summary>The first visible sheet that has rows.</summary>
    public static List<SheetRow> ReadWorkbook(string path, byte[] bytes)
    {
        try
        {
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            do
            {
                if (reader.VisibleState is null or "visible" && Rows(path, reader, isCsv: false) is [_, ..] rows)
                {
                    return rows;
                }
            }
            while (reader.NextResult());
            return [];
        }
        catch (Exception failure) when (failure is not (RfidException or OutOfMemoryException))
        {
            // A damaged workbook fails in the library in many ways.
            throw UserFile.Invalid(path, $"it cannot be read as a workbook ({failure.Message.TrimEnd('.')}). Save it again as xlsx or CSV, without a password.");
        }
    }

    // The right separator splits the most rows alike. A comma inside names splits the rows, but not their header.
    private static int Regularity(List<SheetRow> rows) =>
        rows.Where(row => row.Cells.Length > 1).GroupBy(row => row.Cells.Length).Select(alike => alike.Count() * MaxColumns + alike.Key).DefaultIfEmpty(0).Max();

    private static List<SheetRow> Csv(string path, string text, char separator)
    {
        var settings = new ExcelReaderConfiguration { FallbackEncoding = Encoding.UTF8, AutodetectSeparators = [separator] };
        using IExcelDataReader reader = ExcelReaderFactory.CreateCsvReader(new MemoryStream(Encoding.UTF8.GetBytes(text)), settings);
        return Rows(path, reader, isCsv: true);
    }

    private static List<SheetRow> Rows(string path, IExcelDataReader reader, bool isCsv)
    {
        List<SheetRow> rows = [];
        List<string> cells = [];
        for (int line = 1; reader.Read(); line++)
        {
            cells.Clear();
            for (int i = 0; i < reader.FieldCount && !(isCsv && reader.IsDBNull(i)) && i < MaxColumns; i++)
            {
                cells.Add(isCsv ? Unwrap(reader.GetString(i).Trim()) : CellText(reader, i));
            }

            if (cells.Exists(cell => cell.Length > 0))
            {
                rows.Add(new SheetRow(line, [.. cells]));
            }

            if (rows.Count > RosterFile.MaxRows + 1)
            {
                throw UserFile.Invalid(path, $"it has more than {RosterFile.MaxRows} rows, which is the limit. Split it.");
            }
        }

        return rows;
    }

    // ="00417" is how exports make a spreadsheet keep leading zeros.
    private static string Unwrap(string cell) => cell is ['=', '"', .., '"'] ? cell.Substring(2, cell.Length - 3) : cell;

    private static string CellText(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",
        double number when Math.Abs(number) >= FirstInexactNumber => number.ToString("0.#####E+0", CultureInfo.InvariantCulture),

        // A format such as 00000 is how a number shows its leading zeros.
        double number when reader.GetNumberFormatString(column) is ['0', '0', ..] format && number % 1 == 0 && format.All(letter => letter is '0' or '-' or ' ' or '\\') =>
            number.ToString(format, CultureInfo.InvariantCulture),
        double number => ((decimal)number).ToString(CultureInfo.InvariantCulture),
        DateTime date => date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture)!.Trim(),
    };
}
