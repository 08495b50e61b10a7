namespace RfidPS;

/// <summary>Output whose columns are known only once a file has been read.</summary>
internal static class TableRow
{
    public static PSObject Create(string? typeName, IReadOnlyList<string> columns, IReadOnlyList<object?> cells)
    {
        var row = new PSObject();
        if (typeName is not null)
        {
            row.TypeNames.Insert(0, typeName);
        }

        for (int i = 0; i < columns.Count; i++)
        {
            row.Properties.Add(new PSNoteProperty(columns[i], cells[i]), preValidated: true);
        }

        return row;
    }
}
