"""The header, the trailer and the session-level messages."""

from venue.fix.spec.model import Message, Sender, Use, group, ignored, required

HEADER = (
    required(8, "FIX.4.4, or FIXT.1.1 for FIX 5.0 SP2"),
    required(9, "Length of the body"),
    required(35, "The message's type"),
    required(49, "From a dealer, its CompID. From the venue, the market's MIC"),
    required(56, "The reverse of SenderCompID"),
    required(34, "Carries on across days and restarts until the dealer resets it"),
    required(52, "The real time in UTC, within 120 seconds"),
    Use(43, "Y on a message that is sent again under its old number"),
    Use(122, "With PossDupFlag: when the message was first sent"),
    Use(97, "Y on a message that may have been sent before under another number"),
    Use(1128, "9, if sent", only_50=True),
    *ignored(115, 116, 144, 128, 129, 145, 50, 142, 57, 143, 347, 369),
)
TRAILER = (required(10, "Sum of the bytes before it, modulo 256"),)

SESSION_MESSAGES = (
    Message(
        "A",
        "Logon",
        Sender.BOTH,
        "The first message on a connection. The venue answers with its own.",
        (
            required(98, "0"),
            required(108, "1 to 120"),
            Use(141, "Y starts both sides' numbers again from 1"),
            Use(789, "The venue resends from this number without being asked"),
            Use(553, "The software, as NAME/VERSION. A production venue needs a certificate for it"),
            Use(554, "The session's password"),
            Use(925, "Changes the password"),
            Use(1137, "9", required=True, only_50=True),
            *ignored(383, 464, 58, 1407, 1408, 1409),
            group(384, "", *ignored(372, 385)),
        ),
    ),
    Message("0", "Heartbeat", Sender.BOTH, "A sign of life.", (Use(112, "Echoes a TestRequest"),)),
    Message(
        "1",
        "TestRequest",
        Sender.BOTH,
        "Asks for a Heartbeat. The venue also sends one after fills, to learn that they arrived.",
        (required(112, "To be echoed"),),
    ),
    Message(
        "2",
        "ResendRequest",
        Sender.BOTH,
        "Asks for missed messages. Reports are sent again; market data is skipped with a gap fill.",
        (required(7, "First number"), required(16, "Last number, or 0 for all")),
    ),
    Message(
        "3",
        "Reject",
        Sender.BOTH,
        "The message broke the dictionary or the session's rules, and had no effect.",
        (
            required(45, "Its MsgSeqNum"),
            Use(371, "The field at fault"),
            Use(372, "Its type"),
            Use(373, "The standard reason"),
            Use(58, "The reason in words"),
        ),
    ),
    Message(
        "4",
        "SequenceReset",
        Sender.BOTH,
        "Skips numbers.",
        (Use(123, "Y for a gap fill"), required(36, "The next number")),
    ),
    Message(
        "5",
        "Logout",
        Sender.BOTH,
        "Ends the connection. Read up to the other side's Logout before closing.",
        (Use(58, "Why, when the venue ends it"), *ignored(789, 1409)),
    ),
)

GENERAL_MESSAGES = (
    Message(
        "BE",
        "UserRequest",
        Sender.DEALER,
        "Changes the session's password. Answered by a UserResponse.",
        (
            required(923, "Echoed"),
            required(924, "3"),
            required(553, "Echoed"),
            Use(554, "The present password"),
            Use(925, "The new one"),
        ),
    ),
    Message(
        "BF",
        "UserResponse",
        Sender.VENUE,
        "Whether the password changed.",
        (
            required(923, "Echoed"),
            required(553, "Echoed"),
            Use(926, "5 changed, 4 wrong password, 6 refused"),
            Use(927, "On a refusal: its code, a colon, and the explanation"),
        ),
    ),
    Message(
        "j",
        "BusinessMessageReject",
        Sender.BOTH,
        "Refuses a message that has no refusal of its own. One from a dealer is not answered.",
        (
            Use(45, "Its MsgSeqNum"),
            required(372, "Its type"),
            required(380, "3 for a type that the venue does not take, otherwise 0"),
            Use(58, "The code, a colon, and the explanation"),
            *ignored(379, 1130, 1137),
        ),
    ),
)
