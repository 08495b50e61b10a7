using RfidPS.Cards;
using RfidPS.Readers.Wire;

namespace RfidPS.Readers.Rfid2;

/// <summary>The field of an RFID2: its settings, the search for cards, and ISO 14443-4 sessions.</summary>
internal sealed class Rfid2Radio : IHaltingReader, IApduReader
{
    private static readonly TimeSpan FieldSettleTime = TimeSpan.FromMilliseconds(10);

    private readonly Channel channel;
    private bool cardMayBeAwake = true;
    private bool sessionMayBeOpen;
    private volatile bool hasPushed;

    public Rfid2Radio(Channel channel)
    {
        this.channel = channel;
        channel.Line.Pushed += NotePush;
    }

    /// <summary>The reader cannot be asked for its settings, so they are known only once set.</summary>
    public RfidReaderSettings Known { get; private set; } = new();

    public CardIdentity? ActiveCard { get; private set; }

    public int MaxApduLength => Rfid2Codec.MaxData;

    public void Detach() => channel.Line.Pushed -= NotePush;

    public CardIdentity? Seek(RfidTechnology technology, bool wakeHalted)
    {
        // A card in an ISO 14443-4 session ignores every request until it loses power.
        if (sessionMayBeOpen)
        {
            ResetField();
        }

        // Type A is the default, but an earlier program may have left the reader on type B.
        bool isUnknown = Known.Technology is null;
        if (!isUnknown || technology != RfidTechnology.Iso14443A)
        {
            Use(technology);
        }

        CardIdentity? card = Request(technology, wakeHalted);
        if (card is null && isUnknown && Use(technology))
        {
            card = Request(technology, wakeHalted);
        }

        Known = Known with { Technology = technology.ToString() };
        return card;
    }

    // A card halts without a word, so a reader may well report a failure.
    public void Halt(CardIdentity card) =>
        Send(card.Technology == RfidTechnology.Iso14443B ? Rfid2Commands.HaltTypeB(HexText.Parse(card.Uid)) : Rfid2Commands.HaltTypeA);

    public void ResetField()
    {
        using IDisposable shield = channel.Context.Uninterruptible();
        Apply(new RfidReaderSettings { Field = false });
        Apply(new RfidReaderSettings { Field = true });
    }

    public bool Activate(CardIdentity card)
    {
        // Auto-seek would break the session, and nothing shows that it is off but having turned it off.
        if (Known.AutoSeek != false && !StopAutoSeek(card))
        {
            return false;
        }

        sessionMayBeOpen = true;

        // Seeking a type B card has opened its session already.
        ActiveCard = card.Technology == RfidTechnology.Iso14443B || Send(Rfid2Commands.ActivateTypeA) is not null ? card : null;
        return ActiveCard is not null;
    }

    public byte[]? Transmit(byte[] apdu) => Send(Rfid2Commands.Apdu(apdu));

    /// <summary>Sends a command for the card. Null if the card refused or is not there, which no status tells apart.</summary>
    public byte[]? Send(Command command)
    {
        Frame reply = channel.Exchange(command);
        return reply.IsSuccess ? reply.Data : reply.Status is Rfid2Codec.BadCommand or Rfid2Codec.BadParameter ? throw channel.Refusal(command, reply) : null;
    }

    public void Apply(RfidReaderSettings wanted)
    {
        if (wanted.AutoSeekIntervalMs % 10 > 0)
        {
            throw RfidException.Argument("An RFID2 counts -AutoSeekIntervalMs in steps of 10.");
        }

        if (wanted.AutoSeekIntervalMs is { } interval)
        {
            channel.Require(Rfid2Commands.SetSeekInterval(interval));
            Known = Known with { AutoSeekIntervalMs = interval };
        }

        if (wanted.MultiCard is { } multiCard)
        {
            channel.Require(Rfid2Commands.SetMultiCard(multiCard));
            Known = Known with { MultiCard = multiCard };
        }

        if (wanted.Technology is { } technology)
        {
            Known = Known with { Technology = null };
            Use(technology == nameof(RfidTechnology.Iso14443B) ? RfidTechnology.Iso14443B : RfidTechnology.Iso14443A);
        }

        // These three share a byte. One that is neither given nor known takes its value from power-up.
        if (wanted is not { Field: null, AutoSeek: null, Antenna: null })
        {
            (bool field, bool autoSeek, int antenna) =
                (wanted.Field ?? Known.Field ?? true, wanted.AutoSeek ?? Known.AutoSeek ?? hasPushed, wanted.Antenna ?? Known.Antenna ?? 1);
            ActiveCard = null;
            channel.Require(Rfid2Commands.SetMode(field, autoSeek, antenna));
            Known = Known with { Field = field, AutoSeek = autoSeek, Antenna = antenna };
            sessionMayBeOpen &= field;
            channel.Line.Clock.Sleep(FieldSettleTime, channel.Context.Token);
        }
    }

    public void AssumeWoken()
    {
        Known = Known with { Field = true, AutoSeek = false, Antenna = 1 };
        (ActiveCard, sessionMayBeOpen) = (null, false);
    }

    public void AssumeRestarted()
    {
        Known = new RfidReaderSettings { MultiCard = true, Technology = nameof(RfidTechnology.Iso14443A) };
        AssumeWoken();
    }

    public void ForgetWhatChanges(byte rawCode)
    {
        (ActiveCard, cardMayBeAwake) = (null, true);
        if (rawCode is 0x03 or 0x04 or 0x07 or 0x09 or 0x0F or 0x70 or 0x94)
        {
            (Known, hasPushed) = (new RfidReaderSettings(), false);
        }
    }

    private bool Use(RfidTechnology technology)
    {
        if (Known.Technology == technology.ToString())
        {
            return false;
        }

        ActiveCard = null;
        channel.Require(Rfid2Commands.SetTechnology(technology));
        Known = Known with { Technology = technology.ToString() };
        return true;
    }

    private CardIdentity? Request(RfidTechnology technology, bool wakeHalted) => ReplyLostException.Repeat(() =>
    {
        Command seek = technology == RfidTechnology.Iso14443B ? Rfid2Commands.SeekTypeB(wakeHalted) : Rfid2Commands.SeekTypeA(wakeHalted);

        // A card that is awake may ignore one request.
        bool mayMissOnce = cardMayBeAwake;
        cardMayBeAwake = true;
        byte[]? found = Send(seek) ?? (mayMissOnce ? Send(seek) : null);
        cardMayBeAwake = found is not null;
        return found is null ? null
            : technology == RfidTechnology.Iso14443A ? CardIdentity.FromSak(found.From(3), (ushort)(found[0] | found[1] << 8), found[2])
            : new CardIdentity(HexText.Format(found.Slice(1, 4)), CardType.Iso14443B);
    });

    private bool StopAutoSeek(CardIdentity card)
    {
        if (Known.AutoSeek ?? hasPushed)
        {
            channel.Context.Warning?.Invoke("Auto-seek has been turned off, since it would break the session with the card.");
        }

        // The same command chooses the antenna. If that is not known, the card shows which one it was.
        foreach (int antenna in Known.Antenna is { } known ? [known] : new[] { 1, 2, 1 })
        {
            Apply(new RfidReaderSettings { AutoSeek = false, Antenna = antenna });
            if (card.Technology == RfidTechnology.Iso14443B)
            {
                ResetField();
            }

            if (Request(card.Technology, wakeHalted: true)?.IsSameCard(card) == true)
            {
                return true;
            }
        }

        return false;
    }

    private void NotePush(Frame push) => hasPushed = true;
}
