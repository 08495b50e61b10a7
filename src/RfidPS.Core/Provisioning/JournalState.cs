using RfidPS.Files;

namespace RfidPS.Provisioning;

/// <summary>The first line of a journal.</summary>
internal sealed record JournalHeader(string Profile, string Salt, string SecretsCheck);

/// <summary>One line of a journal after the first. A card's first line gives it its row.</summary>
internal sealed record JournalRecord(string Event, string Uid, DateTime Time, string? Reader)
{
    /// <summary>The card has its row, and may be written from now on.</summary>
    public const string Started = "started";

    /// <summary>The card is proven.</summary>
    public const string Done = "done";

    /// <summary>The card is known to be untouched, so its row is free again.</summary>
    public const string Released = "released";

    public int? Row { get; init; }

    public IReadOnlyList<string> Columns { get; init; } = [];

    public IReadOnlyList<string> Cells { get; init; } = [];

    /// <summary>Every reader that has worked on the card wrote data before trailers, so a sector with its new keys has had its data.</summary>
    public bool IsDataFirst { get; init; }

    public string? Cell(string column) => Roster.IndexOf(Columns, column) is >= 0 and var index ? Cells[index] : null;
}

/// <summary>The latest state of each card in a journal.</summary>
internal sealed class JournalState
{
    private readonly Dictionary<string, (long Order, JournalRecord Record)> cards = [];
    private long records;

    public JournalHeader? Header { get; set; }

    /// <summary>In the order in which they were started.</summary>
    public IEnumerable<JournalRecord> Cards => cards.Values.OrderBy(card => card.Order).Select(card => card.Record);

    public JournalRecord? Find(string uid) => cards.TryGetValue(uid, out var card) ? card.Record : null;

    /// <summary>False if the record contradicts those before it.</summary>
    public bool Apply(JournalRecord record)
    {
        bool isKnown = cards.TryGetValue(record.Uid, out var known);
        if (!isKnown ? record.Event != JournalRecord.Started : known.Record.Event == JournalRecord.Done && record.Event != JournalRecord.Done || record.Row != known.Record.Row)
        {
            return false;
        }

        if (record.Event == JournalRecord.Released)
        {
            return cards.Remove(record.Uid);
        }

        cards[record.Uid] = !isKnown ? (records++, record) : (known.Order, known.Record with
        {
            Event = record.Event,
            Time = record.Time,
            Reader = record.Reader,
            IsDataFirst = known.Record.IsDataFirst && (record.IsDataFirst || record.Event == JournalRecord.Done),
        });
        return true;
    }
}
