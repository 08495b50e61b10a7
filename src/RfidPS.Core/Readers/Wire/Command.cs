namespace RfidPS.Readers.Wire;

/// <summary>One request, with all that the request/reply loop must know about it. It does no I/O.</summary>
internal sealed record Command(byte Code, string Name, byte[] Data)
{
    /// <summary>The loop may send it again by itself: doing it twice harms nothing, and it needs no selected card.</summary>
    public bool IsRepeatable { get; init; }

    /// <summary>The lengths that the data of a successful reply can have. Null allows any.</summary>
    public int[]? ReplyLengths { get; init; }

    /// <summary>How many data bytes of the request a trace may show. Null shows all.</summary>
    public int? PublicBytes { get; init; }

    public bool HasSecretReply { get; init; }

    /// <summary>Goes to address 0, which every reader on the line answers.</summary>
    public bool IsBroadcast { get; init; }

    /// <summary>Time that the reader needs for it beyond the usual timeout.</summary>
    public TimeSpan ExtraTime { get; init; }

    public bool AllowsReplyLength(int length) => ReplyLengths?.Contains(length) ?? true;

    /// <summary><paramref name="frame"/> is how the error names the family's frame.</summary>
    public void RequireFit(int mostBytes, string frame)
    {
        if (Data.Length > mostBytes)
        {
            throw RfidException.Argument($"{frame} holds at most {mostBytes} data bytes, not {Data.Length}.");
        }
    }

    // A record would print its data, which may be a key.
    public override string ToString() => $"{Name} (0x{Code:X2})";
}
