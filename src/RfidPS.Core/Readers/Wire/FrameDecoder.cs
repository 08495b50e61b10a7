namespace RfidPS.Readers.Wire;

/// <summary>Finds frames in a stream of bytes that arrive in any pieces, with any rubbish between them.</summary>
internal sealed class FrameDecoder
{
    private readonly List<byte> received = [];

    /// <summary>The bytes thrown away so far, not counting the zeros that some readers pad with.</summary>
    public long Discarded { get; private set; }

    public int Pending => received.Count;

    public void Append(byte[] bytes, int count) => received.AddRange(new ArraySegment<byte>(bytes, 0, count));

    public void Clear() => Discard(received.Count);

    /// <summary>Removes the first occurrence of these bytes, if they have all arrived.</summary>
    public bool Remove(byte[] bytes)
    {
        for (int start = 0; start + bytes.Length <= received.Count; start++)
        {
            if (received[start] == bytes[0] && received.GetRange(start, bytes.Length).SequenceEqual(bytes))
            {
                received.RemoveRange(start, bytes.Length);
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Takes the next whole frame that is wanted. A frame that has only begun holds up what lies behind it just if it is
    /// awaited: rubbish that looks like a header hides no reply, and card data that looks like a frame is not taken for one.
    /// </summary>
    public Frame? Next(IFrameCodec codec, Func<Frame, bool> isWanted, Func<FrameHeader, bool> isAwaited)
    {
        for (int start = 0; start < received.Count; start++)
        {
            FrameScan scan = codec.Scan(received, start);
            if (scan.Whole is { } frame && isWanted(frame))
            {
                Discard(start);
                received.RemoveRange(0, frame.Wire.Length);
                return frame;
            }

            if (scan.IsPartial && (scan.Header is not { } header || isAwaited(header)))
            {
                Discard(start);
                return null;
            }
        }

        Clear();
        return null;
    }

    private void Discard(int count)
    {
        for (int i = 0; i < count; i++)
        {
            Discarded += received[i] == 0 ? 0 : 1;
        }

        received.RemoveRange(0, count);
    }
}
