/**
 * The values that the format `F` stands for, as a tuple. `Text` is the type of a `%s`, `%H` or `%[…]` field.
 * @typeParam Flags - Private to the recursion: what has been read of the current directive, or `null` between them.
 * @typeParam Done - Private to the recursion: the fields so far.
 */
export type Fields<
  F extends string,
  Text,
  Flags extends string | null = null,
  Done extends unknown[] = [],
> = string extends F
  ? (number | bigint | Text)[]
  : Flags extends string
    ? F extends `${infer Next}${infer Rest}`
      ? Next extends "%"
        ? Fields<Rest, Text, null, Done>
        : Next extends "*" | "+" | "-" | "." | "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9"
          ? Fields<Rest, Text, `${Flags}${Next extends "+" | "-" ? "" : Next}`, Done>
          : Fields<
              Next extends "["
                ? Rest extends `${"^" | ""}]${string}]${infer After}`
                  ? After
                  : Rest extends `${string}]${infer After}`
                    ? After
                    : ""
                : Rest,
              Text,
              null,
              Flags extends `${string}*${string}`
                ? Done
                : [
                    ...Done,
                    Next extends "s" | "H" | "["
                      ? Text
                      : Next extends "c"
                        ? Flags extends "" | `${1 | 2 | 3 | 4 | 5 | 6}`
                          ? number
                          : bigint
                        : number,
                  ]
            >
      : Done
    : F extends `${string}%${infer Rest}`
      ? Fields<Rest, Text, "", Done>
      : Done;
