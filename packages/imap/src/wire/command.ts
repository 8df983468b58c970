/** Ranges of sequence numbers or UIDs, both ends included and in either order. `"*"` is the last message. */
export type SequenceSet = [from: number | "*", to: number | "*"][];

/** What STATUS can ask for. */
export type StatusItem = "MESSAGES" | "RECENT" | "UIDNEXT" | "UIDVALIDITY" | "UNSEEN";

/** What stands between the brackets of `BODY[…]`. */
export interface Section {
  /** The part numbers: `[1, 2]` for `1.2`, and none for the whole message. */
  path: number[];
  /** Which piece of that part. Absent for all of it. */
  piece?: "HEADER" | "HEADER.FIELDS" | "HEADER.FIELDS.NOT" | "TEXT" | "MIME";
  /** The field names of `HEADER.FIELDS` and `HEADER.FIELDS.NOT`. */
  fields?: string[];
}

/** One thing that FETCH asks for. The macros ALL, FAST and FULL arrive expanded. */
export type FetchItem =
  | {
      /** An item without arguments. */
      name:
        | "UID"
        | "FLAGS"
        | "INTERNALDATE"
        | "ENVELOPE"
        | "BODY"
        | "BODYSTRUCTURE"
        | "RFC822"
        | "RFC822.HEADER"
        | "RFC822.SIZE"
        | "RFC822.TEXT";
    }
  | {
      /** `BODY[…]` or `BODY.PEEK[…]`. */
      name: "SECTION";
      /** Which bytes of the message. */
      section: Section;
      /** Whether `\Seen` is left alone. */
      isPeek: boolean;
      /** The `<offset.length>` suffix. */
      range?: [offset: number, length: number];
    };

/** A search, reduced to a few kinds: `UNSEEN` is NOT of a FLAG, `FROM` is a HEADER, and `ALL` is an empty AND. */
export type SearchKey =
  | {
      /** Whether all, any or none of `keys` must match. */
      name: "AND" | "OR" | "NOT";
      /** The operands. */
      keys: SearchKey[];
    }
  | {
      /** The message has a flag or keyword. */
      name: "FLAG";
      /** Such as `\Seen`. */
      flag: string;
    }
  | {
      /** A header field contains a text. */
      name: "HEADER";
      /** The field's name. */
      field: string;
      /** What to look for. */
      text: string;
    }
  | {
      /** The body, or the whole message, contains a text. */
      name: "BODY" | "TEXT";
      /** What to look for. */
      text: string;
    }
  | {
      /** Compares the day of arrival, or that of the Date field. */
      name: "BEFORE" | "ON" | "SINCE" | "SENTBEFORE" | "SENTON" | "SENTSINCE";
      /** The day's midnight in UTC. */
      date: Date;
    }
  | {
      /** Compares the size. */
      name: "LARGER" | "SMALLER";
      /** In bytes. */
      size: number;
    }
  | {
      /** The sequence number, or the UID, is in a set. */
      name: "SEQUENCE" | "UID";
      /** The numbers. */
      set: SequenceSet;
    };

/** A client's command. Mailbox names are decoded from modified UTF-7, and INBOX is in upper case. */
export type Command = {
  /** What the final response repeats. */
  tag: string;
} & (
  | {
      /** A command without arguments. */
      name: "CAPABILITY" | "NOOP" | "LOGOUT" | "STARTTLS" | "CHECK" | "CLOSE" | "UNSELECT" | "IDLE" | "NAMESPACE";
    }
  | {
      /** Logs in with a password. */
      name: "LOGIN";
      /** The user's name. */
      user: string;
      /** The password. */
      password: string;
    }
  | {
      /** Logs in with SASL. */
      name: "AUTHENTICATE";
      /** In upper case. */
      mechanism: string;
      /** In base64, as sent (RFC 4959). */
      initialResponse?: string;
    }
  | {
      /** A command on one mailbox. */
      name: "SELECT" | "EXAMINE" | "CREATE" | "DELETE" | "SUBSCRIBE" | "UNSUBSCRIBE";
      /** Its name. */
      mailbox: string;
    }
  | {
      /** Renames a mailbox. */
      name: "RENAME";
      /** The present name. */
      mailbox: string;
      /** The new name. */
      to: string;
    }
  | {
      /** Lists mailboxes, or subscriptions. */
      name: "LIST" | "LSUB";
      /** What the pattern is relative to. */
      reference: string;
      /** A name with the wildcards `*` and `%`. */
      pattern: string;
    }
  | {
      /** Asks for a mailbox's counters. */
      name: "STATUS";
      /** Its name. */
      mailbox: string;
      /** Which counters. */
      items: StatusItem[];
    }
  | {
      /** Adds a message. */
      name: "APPEND";
      /** Where to. */
      mailbox: string;
      /** Its first flags. */
      flags: string[];
      /** When it arrived. */
      date?: Date;
      /** The message. It may share memory with the parser's input. */
      raw: Uint8Array;
    }
  | {
      /** Removes the messages that have `\Deleted`. */
      name: "EXPUNGE";
      /** The UIDs that `UID EXPUNGE` keeps to. */
      set?: SequenceSet;
    }
  | {
      /** Finds messages. */
      name: "SEARCH";
      /** Whether the answer is in UIDs. */
      isByUid: boolean;
      /** The CHARSET argument, in upper case. The texts in `key` are read as UTF-8 whatever it says. */
      charset?: string;
      /** What must match. */
      key: SearchKey;
    }
  | {
      /** Reads messages. */
      name: "FETCH";
      /** Whether `set` holds UIDs. */
      isByUid: boolean;
      /** Which messages. */
      set: SequenceSet;
      /** What to read of each. */
      items: FetchItem[];
    }
  | {
      /** Changes flags. */
      name: "STORE";
      /** Whether `set` holds UIDs. */
      isByUid: boolean;
      /** Which messages. */
      set: SequenceSet;
      /** `+FLAGS`, `-FLAGS` or `FLAGS`. */
      action: "add" | "remove" | "replace";
      /** Whether the new flags are left out of the answer. */
      isSilent: boolean;
      /** The flags. */
      flags: string[];
    }
  | {
      /** Copies or moves messages. */
      name: "COPY" | "MOVE";
      /** Whether `set` holds UIDs. */
      isByUid: boolean;
      /** Which messages. */
      set: SequenceSet;
      /** Where to. */
      mailbox: string;
    }
);

/** The commands that have one of the names `N`. */
export type Named<N extends Command["name"]> = Command & { name: N };
