// Protocol A, version 11, as data. The types in types.ts and the coding in codec.ts both follow from these tables.
//
// A shape is a primitive's or a structure's name, with [] after it for an ARRAY; an object of fields, in wire order;
// a list of names, for a BITSTRING; or { oneOf }, for a SELECTION. A "secret" is a string that needs a private link.

// prettier-ignore
export const STRUCTURES = {
  AuxItemFlags: ["deleted", "inherit", "secret", "hideCreator", "dontGarb", "reserved2", "reserved3", "reserved4"],
  ConfType: ["rdProt", "original", "secret", "letterbox"],
  ExtendedConfType: ["rdProt", "original", "secret", "letterbox", "allowAnonymous", "forbidSecret", "reserved2", "reserved3"],
  MembershipType: [
    "invitation", "passive", "secret", "passiveMessageInvert", "reserved2", "reserved3", "reserved4", "reserved5",
  ],
  PersonalFlags: ["unreadIsSecret", "flg2", "flg3", "flg4", "flg5", "flg6", "flg7", "flg8"],
  PrivBits: [
    "wheel", "admin", "statistic", "createPers", "createConf", "changeName",
    "flg7", "flg8", "flg9", "flg10", "flg11", "flg12", "flg13", "flg14", "flg15", "flg16",
  ],
  SessionFlags: [
    "invisible", "userActiveUsed", "userAbsent", "reserved3", "reserved4", "reserved5", "reserved6", "reserved7",
  ],
  MiscInfo: {
    oneOf: {
      recipient: [0, "int16"], ccRecipient: [1, "int16"], commentTo: [2, "int32"], commentedIn: [3, "int32"],
      footnoteTo: [4, "int32"], footnotedIn: [5, "int32"], localNo: [6, "int32"], receivedAt: [7, "time"],
      sentBy: [8, "int16"], sentAt: [9, "time"], bccRecipient: [15, "int16"],
    },
  },
  LocalToGlobalBlock: { oneOf: { sparse: [0, "TextNumberPair[]"], dense: [1, "TextList"] } },
  AuxItem: {
    /** Its number within the object that it belongs to. */
    auxNo: "int32",
    /** Its kind, such as 1 for a content type. */
    tag: "int32",
    /** The person who added it. */
    creator: "int16",
    /** When it was added. */
    createdAt: "time",
    /** Who sees it, and whether comments inherit it. */
    flags: "AuxItemFlags",
    /** One more than the times that it may be inherited, or 0 for no limit. */
    inheritLimit: "int32",
    /** Its content, whose form depends on the tag. */
    data: "string",
  },
  AuxItemInput: {
    /** Its kind, such as 1 for a content type. */
    tag: "int32",
    /** Who sees it, and whether comments inherit it. */
    flags: "AuxItemFlags",
    /** One more than the times that it may be inherited, or 0 for no limit. */
    inheritLimit: "int32",
    /** Its content, whose form depends on the tag. */
    data: "string",
  },
  Conference: {
    /** Its name. */
    name: "string",
    /** Its flags. */
    type: "ExtendedConfType",
    /** When it was created. */
    creationTime: "time",
    /** When it last got a text. */
    lastWritten: "time",
    /** The person who created it. */
    creator: "int16",
    /** The text that presents it, or 0. */
    presentation: "int32",
    /** The conference whose members run it. */
    supervisor: "int16",
    /** The conference whose members may write in it, or 0 for everyone. */
    permittedSubmitters: "int16",
    /** Where texts go that may not be written here. */
    superConf: "int16",
    /** The text that is its notice, or 0. */
    msgOfDay: "int32",
    /** The days for which a text is kept. */
    nice: "int32",
    /** The days for which a new comment keeps its text from being removed. */
    keepCommented: "int32",
    /** How many members it has. */
    noOfMembers: "int16",
    /** The local number of its oldest text. */
    firstLocalNo: "int32",
    /** How many local numbers are in use from there on, deleted texts included. */
    noOfTexts: "int32",
    /** Reserved for removing idle conferences, in days. */
    expire: "int32",
    /** Its aux-items. */
    auxItems: "AuxItem[]",
  },
  ConfZInfo: {
    /** The whole name. */
    name: "string",
    /** Its flags. A person has `letterbox`. */
    type: "ConfType",
    /** The number of the conference or person. */
    confNo: "int16",
  },
  DynamicSessionInfo: {
    sessionNo: "int32", persNo: "int16", workingConference: "int16", idleTime: "int32", flags: "SessionFlags",
    whatAmIDoing: "string",
  },
  Info: {
    version: "int32", confPresConf: "int16", persPresConf: "int16", motdConf: "int16", komNewsConf: "int16",
    motdOfLyskom: "int32", auxItems: "AuxItem[]",
  },
  Mark: { textNo: "int32", markType: "int8" },
  Member: { persNo: "int16", addedBy: "int16", addedAt: "time", type: "MembershipType" },
  Membership: {
    /** Its place in the person's list, from 0. */
    position: "int32",
    /** When the person last read there. */
    lastTimeRead: "time",
    /** The conference. */
    confNo: "int16",
    /** From 0 to 255; the highest is read first. */
    priority: "int8",
    /** The local numbers that have been read, in rising order. */
    readRanges: "ReadRange[]",
    /** The person who added the member. */
    addedBy: "int16",
    /** When that was. */
    addedAt: "time",
    /** Its flags. */
    type: "MembershipType",
  },
  Person: {
    username: "string", privileges: "PrivBits", flags: "PersonalFlags", lastLogin: "time", userArea: "int32",
    totalTimePresent: "int32", sessions: "int32", createdLines: "int32", createdBytes: "int32", readTexts: "int32",
    noOfTextFetches: "int32", createdPersons: "int16", createdConfs: "int16", firstCreatedLocalNo: "int32",
    noOfCreatedTexts: "int32", noOfMarks: "int16", noOfConfs: "int16",
  },
  ReadRange: {
    /** The first local number. */
    firstRead: "int32",
    /** The last local number, which is included. */
    lastRead: "int32",
  },
  SchedulingInfo: { priority: "int16", weight: "int16" },
  StaticServerInfo: {
    bootTime: "time", saveTime: "time", dbStatus: "string", existingTexts: "int32", highestTextNo: "int32",
    existingConfs: "int32", existingPersons: "int32", highestConfNo: "int16",
  },
  StaticSessionInfo: { username: "string", hostname: "string", identUser: "string", connectionTime: "time" },
  Stats: { average: "float", ascentRate: "float", descentRate: "float" },
  StatsDescription: { what: "string[]", when: "int32[]" },
  TextList: { firstLocalNo: "int32", texts: "int32[]" },
  TextMapping: { rangeBegin: "int32", rangeEnd: "int32", moreTextsExist: "bool", block: "LocalToGlobalBlock" },
  TextNumberPair: {
    /** The text's number within the conference. */
    localNo: "int32",
    /** Its global number. */
    textNo: "int32",
  },
  TextStat: {
    /** When it was written. */
    creationTime: "time",
    /** The person who wrote it, or 0. */
    author: "int16",
    /** Its length in lines. */
    noOfLines: "int32",
    /** Its length in bytes. */
    noOfChars: "int32",
    /** How many persons have marked it. */
    noOfMarks: "int16",
    /** Its recipients and links, each followed by its details. */
    miscInfo: "MiscInfo[]",
    /** Its aux-items. */
    auxItems: "AuxItem[]",
  },
  UConference: { name: "string", type: "ExtendedConfType", highestLocalNo: "int32", nice: "int32" },
  VersionInfo: {
    /** The version of Protocol A. */
    protocolVersion: "int32",
    /** Such as `"lyskomd"`. */
    serverSoftware: "string",
    /** Such as `"2.1.2"`. */
    softwareVersion: "string",
  },
} as const;

/** Each call that is not obsolete: its number, its arguments and, if it has one, its result. */
// prettier-ignore
export const CALLS = {
  logout: [1, {}],
  changeConference: [2, { confNo: "int16" }],
  changeName: [3, { confNo: "int16", newName: "string" }],
  changeWhatIAmDoing: [4, { whatAmIDoing: "string" }],
  setPrivBits: [7, { persNo: "int16", privileges: "PrivBits" }],
  setPasswd: [8, { persNo: "int16", oldPassword: "secret", newPassword: "secret" }],
  deleteConf: [11, { confNo: "int16" }],
  subMember: [15, { confNo: "int16", persNo: "int16" }],
  setPresentation: [16, { confNo: "int16", textNo: "int32" }],
  setEtcMotd: [17, { confNo: "int16", textNo: "int32" }],
  setSupervisor: [18, { confNo: "int16", supervisor: "int16" }],
  setPermittedSubmitters: [19, { confNo: "int16", permittedSubmitters: "int16" }],
  setSuperConf: [20, { confNo: "int16", superConf: "int16" }],
  setConfType: [21, { confNo: "int16", type: "ExtendedConfType" }],
  setGarbNice: [22, { confNo: "int16", nice: "int32" }],
  getMarks: [23, {}, "Mark[]"],
  getText: [25, { textNo: "int32", startChar: "int32", endChar: "int32" }, "bytes"],
  markAsRead: [27, { confNo: "int16", localNos: "int32[]" }],
  deleteText: [29, { textNo: "int32" }],
  addRecipient: [30, { textNo: "int32", confNo: "int16", recipientType: "infoType" }],
  subRecipient: [31, { textNo: "int32", confNo: "int16" }],
  addComment: [32, { textNo: "int32", commentTo: "int32" }],
  subComment: [33, { textNo: "int32", commentTo: "int32" }],
  getTime: [35, {}, "time"],
  addFootnote: [37, { textNo: "int32", footnoteTo: "int32" }],
  subFootnote: [38, { textNo: "int32", footnoteTo: "int32" }],
  setUnread: [40, { confNo: "int16", noOfUnread: "int32" }],
  setMotdOfLyskom: [41, { textNo: "int32" }],
  enable: [42, { level: "int8" }],
  syncKom: [43, {}],
  shutdownKom: [44, { exitValue: "int8" }],
  getPersonStat: [49, { persNo: "int16" }, "Person"],
  getUnreadConfs: [52, { persNo: "int16" }, "int16[]"],
  sendMessage: [53, { recipient: "int16", message: "string" }],
  disconnect: [55, { sessionNo: "int32" }],
  whoAmI: [56, {}, "int32"],
  setUserArea: [57, { persNo: "int16", userArea: "int32" }],
  getLastText: [58, { before: "time" }, "int32"],
  findNextTextNo: [60, { start: "int32" }, "int32"],
  findPreviousTextNo: [61, { start: "int32" }, "int32"],
  login: [62, { persNo: "int16", password: "secret", invisible: "bool" }],
  setClientVersion: [69, { clientName: "string", clientVersion: "string" }],
  getClientName: [70, { sessionNo: "int32" }, "string"],
  getClientVersion: [71, { sessionNo: "int32" }, "string"],
  markText: [72, { textNo: "int32", markType: "int8" }],
  unmarkText: [73, { textNo: "int32" }],
  reZLookup: [74, { regexp: "string", wantPersons: "bool", wantConfs: "bool" }, "ConfZInfo[]"],
  getVersionInfo: [75, {}, "VersionInfo"],
  lookupZName: [76, { name: "string", wantPersons: "bool", wantConfs: "bool" }, "ConfZInfo[]"],
  setLastRead: [77, { confNo: "int16", lastRead: "int32" }],
  getUconfStat: [78, { confNo: "int16" }, "UConference"],
  setInfo: [79, {
    version: "int32", confPresConf: "int16", persPresConf: "int16", motdConf: "int16", komNewsConf: "int16",
    motdOfLyskom: "int32",
  }],
  acceptAsync: [80, { requestList: "int32[]" }],
  queryAsync: [81, {}, "int32[]"],
  userActive: [82, {}],
  whoIsOnDynamic: [83, { wantVisible: "bool", wantInvisible: "bool", activeLast: "int32" }, "DynamicSessionInfo[]"],
  getStaticSessionInfo: [84, { sessionNo: "int32" }, "StaticSessionInfo"],
  getCollateTable: [85, {}, "bytes"],
  createText: [86, { text: "bytes", miscInfo: "MiscInfo[]", auxItems: "AuxItemInput[]" }, "int32"],
  createAnonymousText: [87, { text: "bytes", miscInfo: "MiscInfo[]", auxItems: "AuxItemInput[]" }, "int32"],
  createConf: [88, { name: "string", type: "ExtendedConfType", auxItems: "AuxItemInput[]" }, "int16"],
  createPerson: [89, { name: "string", password: "secret", flags: "PersonalFlags", auxItems: "AuxItemInput[]" }, "int16"],
  getTextStat: [90, { textNo: "int32" }, "TextStat"],
  getConfStat: [91, { confNo: "int16" }, "Conference"],
  modifyTextInfo: [92, { textNo: "int32", delete: "int32[]", add: "AuxItemInput[]" }],
  modifyConfInfo: [93, { confNo: "int16", delete: "int32[]", add: "AuxItemInput[]" }],
  getInfo: [94, {}, "Info"],
  modifySystemInfo: [95, { delete: "int32[]", add: "AuxItemInput[]" }],
  queryPredefinedAuxItems: [96, {}, "int32[]"],
  setExpire: [97, { confNo: "int16", expire: "int32" }],
  addMember: [100, { confNo: "int16", persNo: "int16", priority: "int8", position: "int16", type: "MembershipType" }],
  getMembers: [101, { confNo: "int16", first: "int16", noOfMembers: "int16" }, "Member[]"],
  setMembershipType: [102, { persNo: "int16", confNo: "int16", type: "MembershipType" }],
  localToGlobal: [103, { confNo: "int16", firstLocalNo: "int32", noOfExistingTexts: "int32" }, "TextMapping"],
  mapCreatedTexts: [104, { author: "int16", firstLocalNo: "int32", noOfExistingTexts: "int32" }, "TextMapping"],
  setKeepCommented: [105, { confNo: "int16", keepCommented: "int32" }],
  setPersFlags: [106, { persNo: "int16", flags: "PersonalFlags" }],
  queryReadTexts: [107, { persNo: "int16", confNo: "int16", wantReadRanges: "bool", maxRanges: "int32" }, "Membership"],
  getMembership: [
    108, { persNo: "int16", first: "int16", noOfConfs: "int16", wantReadRanges: "bool", maxRanges: "int32" }, "Membership[]",
  ],
  markAsUnread: [109, { confNo: "int16", localNo: "int32" }],
  setReadRanges: [110, { confNo: "int16", readRanges: "ReadRange[]" }],
  getStatsDescription: [111, {}, "StatsDescription"],
  getStats: [112, { what: "string" }, "Stats[]"],
  getBoottimeInfo: [113, {}, "StaticServerInfo"],
  firstUnusedConfNo: [114, {}, "int16"],
  firstUnusedTextNo: [115, {}, "int32"],
  findNextConfNo: [116, { start: "int16" }, "int16"],
  findPreviousConfNo: [117, { start: "int16" }, "int16"],
  getScheduling: [118, { sessionNo: "int32" }, "SchedulingInfo"],
  setScheduling: [119, { sessionNo: "int32", priority: "int16", weight: "int16" }],
  setConnectionTimeFormat: [120, { useUtc: "bool" }],
  localToGlobalReverse: [121, { confNo: "int16", localNoCeiling: "int32", noOfExistingTexts: "int32" }, "TextMapping"],
  mapCreatedTextsReverse: [122, { author: "int16", localNoCeiling: "int32", noOfExistingTexts: "int32" }, "TextMapping"],
} as const;

/** Each asynchronous message that is not obsolete: its number and its fields. */
// prettier-ignore
export const EVENTS = {
  newName: [5, { confNo: "int16", oldName: "string", newName: "string" }],
  iAmOn: [6, { persNo: "int16", workingConference: "int16", sessionNo: "int32", whatAmIDoing: "string", username: "string" }],
  syncDb: [7, {}],
  leaveConf: [8, { confNo: "int16" }],
  login: [9, { persNo: "int16", sessionNo: "int32" }],
  rejectedConnection: [11, {}],
  sendMessage: [12, { recipient: "int16", sender: "int16", message: "string" }],
  logout: [13, { persNo: "int16", sessionNo: "int32" }],
  deletedText: [14, { textNo: "int32", textStat: "TextStat" }],
  newText: [15, { textNo: "int32", textStat: "TextStat" }],
  newRecipient: [16, { textNo: "int32", confNo: "int16", recipientType: "infoType" }],
  subRecipient: [17, { textNo: "int32", confNo: "int16", recipientType: "infoType" }],
  newMembership: [18, { persNo: "int16", confNo: "int16" }],
  newUserArea: [19, { persNo: "int16", oldUserArea: "int32", newUserArea: "int32" }],
  newPresentation: [20, { confNo: "int16", oldPresentation: "int32", newPresentation: "int32" }],
  newMotd: [21, { confNo: "int16", oldMotd: "int32", newMotd: "int32" }],
  textAuxChanged: [22, { textNo: "int32", deleted: "AuxItem[]", added: "AuxItem[]" }],
} as const;
