using System.Text;
using System.Text.RegularExpressions;
using RfidPS.Files.Rosters;

namespace RfidPS.Files;

/// <summary>Reads a roster from CSV, xlsx or xls, recognised by content, and finds the table in it.</summary>
internal static class RosterFile
{
    public const int MaxRows = 500_000;

    private const int Limit = 100 * UserFile.Megabyte;
    private const int RowsSampled = 200;
    private static readonly Regex Exponent = new(@"^-?\d([.,]\d+)?E\+\d+$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    /// <summary><paramref name="expected"/> are columns known to be wanted, which settle where the header is.</summary>
    public static Roster Read(string path, Action<string>? warn = null, string? encoding = null, IReadOnlyCollection<string>? expected = null)
    {
        Platform.EnableCodePages();
        byte[] bytes = UserFile.Read(path, Limit, "roster");
        bool isWorkbook = bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];
        List<SheetRow> rows = isWorkbook ? Sheets.ReadWorkbook(path, bytes) : Sheets.ReadCsv(path, Decode(path, bytes, encoding, warn));
        if (rows.Count == 0)
        {
            throw UserFile.Invalid(path, "it has no header and no rows.");
        }

        int header = FindHeader([.. rows.Take(RowsSampled)], expected ?? []);
        List<SheetRow> data = [.. rows.Skip(header + 1)];
        (string Name, int Index)[] columns = ColumnsOf(path, rows[header], data, isWorkbook);
        var roster = new Roster(
            path,
            [.. columns.Select(column => column.Name)],
            [.. data.Select((row, i) => new RosterRow(i + 1, row.Line, Array.ConvertAll(columns, column => row[column.Index])))]);
        foreach (RosterRow row in roster.Rows)
        {
            if (Array.FindIndex(row.Cells, cell => cell.Contains('+') && Exponent.IsMatch(cell)) is >= 0 and var damaged)
            {
                throw roster.Invalid(
                    row, $"{roster.Columns[damaged]} is '{row.Cells[damaged]}'. A spreadsheet has turned a long number into an exponent, and its last digits are lost. Format the column as text and enter it again.");
            }
        }

        return roster;
    }

    private static string Decode(string path, byte[] bytes, string? name, Action<string>? warn)
    {
        Encoding Named()
        {
            try
            {
                return int.TryParse(name, out int codePage) ? Encoding.GetEncoding(codePage) : Encoding.GetEncoding(name!);
            }
            catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
            {
                throw RfidException.Argument($"'{name}' is no known encoding. Give a name such as windows-1252 or gb18030, or the number of a code page.");
            }
        }

        Encoding Guessed()
        {
            var local = Encoding.GetEncoding(System.Globalization.CultureInfo.CurrentCulture.TextInfo.ANSICodePage is > 0 and var page ? page : 1252);
            warn?.Invoke($"{path} is not Unicode and was read as {local.WebName}. If names look wrong, give -Encoding, or save it as CSV UTF-8.");
            return local;
        }

        Encoding? named = name is null ? null : Named();
        return TextFile.Decode(bytes, () => named ?? Guessed()) ?? throw UserFile.Invalid(path, "it is neither text nor a workbook. Save it as CSV or xlsx.");
    }

    // A title is a row that is narrower than the table under it.
    private static int FindHeader(List<SheetRow> rows, IReadOnlyCollection<string> expected)
    {
        int named = expected.Count == 0 ? -1 : rows.FindIndex(row => expected.All(column => Roster.IndexOf(row.Cells, column) >= 0));
        if (named >= 0)
        {
            return named;
        }

        int Median(Func<SheetRow, int> measure) => rows.Select(measure).OrderBy(value => value).ElementAt(rows.Count / 2);
        (int extent, int filled) = (Median(row => row.Extent), Median(row => row.Filled));
        int wide = rows.FindIndex(row => row.Filled > 1 && row.Extent >= extent && row.Filled >= filled - (row[0].Length == 0 ? 1 : 0));
        return wide >= 0 && (filled > 1 || wide < 5) ? wide : rows.Take(rows.Count - 2).TakeWhile((row, i) => IsTitleOfOneColumn(row, rows[i + 1], rows[i + 2])).Count();
    }

    // With one column there is no width to go by: a title is a phrase, and what follows it must look like a header.
    private static bool IsTitleOfOneColumn(SheetRow row, SheetRow next, SheetRow afterNext) =>
        row[0].StartsWith("#", StringComparison.Ordinal)
        || !next[0].Any(char.IsDigit) && (afterNext[0].Any(char.IsDigit) || row[0].Contains(' ') && next.Line > row.Line + 1 && !next[0].Contains(' '));

    private static (string Name, int Index)[] ColumnsOf(string path, SheetRow header, List<SheetRow> data, bool isWorkbook)
    {
        if (!isWorkbook && data.Find(row => row.Extent > header.Cells.Length) is { } tooLong)
        {
            throw UserFile.Invalid(path, $"the row has {tooLong.Extent} cells and the header has {header.Cells.Length}. A cell that holds the separator must be in quotes.", tooLong.Line);
        }

        (string Name, int Index)[] columns = [.. Enumerable.Range(0, data.Append(header).Max(row => row.Extent))
            .Where(i => header[i].Length > 0 || data.Exists(row => row[i].Length > 0))
            .Select(i => (header[i].Length > 0 ? header[i] : $"Column{i + 1}", i))];
        return columns.GroupBy(column => column.Name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(alike => alike.Count() > 1) is { } twice
            ? throw UserFile.Invalid(path, $"the header names the column '{twice.Key}' twice. Rename one.", header.Line)
            : columns;
    }
}
