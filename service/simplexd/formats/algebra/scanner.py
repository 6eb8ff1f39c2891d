"""Splitting typed algebra, in plain text or LaTeX, into tokens.

Every character belongs to a token, a comment, whitespace or LaTeX's layout commands. LaTeX is read
as it would be typeset. An unknown symbol becomes a token too, since it is harmless in a line of
prose.
"""

from __future__ import annotations

import re
import unicodedata
from functools import cached_property

from simplexd.formats.algebra import symbols
from simplexd.formats.algebra.symbols import (
    DECLARATIONS,
    GREEK,
    LAYOUT,
    OPERATORS,
    SURE_DECLARATIONS,
)
from simplexd.formats.algebra.tokens import Doubts, Token, Tokens
from simplexd.formats.naming import SENSES
from simplexd.formats.text.reading import line_error
from simplexd.model.errors import quote

DEEPEST_NESTING = 32
_NEARBY = 2000  # characters of a line that are looked at round a token, so that time stays linear

_FRACTION = "\u00bc-\u00be\u2150-\u215e"
_LETTER = rf"[^\W_{_FRACTION}\u00b2\u00b3\u00b9\u2070-\u207f\u1d40\u2460-\u24ff]"
_GROUP = r"\{(?:[^{}\n]|\{[^{}\n]*\})*\}"
_SET = r"""(?:\\math(?:bb|bf)(?:[ ][RZN]|\{[RZN]\})|\\?[RZN\u211d\u2124\u2115])
    (?:\^(?:\w|\{\w+\}))? (?P<plus>[_^]?(?:[+\u208a]|\{\+\}|\{(?:\\geq?|\u2265)[ ]?0\}))?
    (?:\^(?:\w|\{\w+\}))? | (?:\\left)?\\?\{[ ]?0,[ ]?1[ ]?(?:\\right)?\\?\}"""
_TOKEN = re.compile(
    rf"""(?P<newline>\n(?:[ \t]*\n)*+)
    | (?P<bullet>^[ \t]*+(?:(?:[ivx]{{1,4}}|[a-h])\.(?=[ \t]+\S) | ```\w* | [-=_*]{{3,}}+[ \t]*$
        | (?:[-+*\u2013]|\d\d?[.)])(?=[ \t]+(?:\$|\\[(\[]|\*\*|`))))
    | (?P<blank>[\0-\t\v- \u2022`]+ | \.(?=[ \t]*(?:$|\$|\\[]\\)]|\\end|\}})))
    | (?P<comment>(?:(?:(?<![^\W\d])\#|\#(?!\d)|//|^(?i:title)[ ]\w(?!.*[<>=])).* | /\*(?s:.*?)\*/))
    | (?P<remark>(?<![^\s;])!(?!=)[^;\n]*)
    | (?P<leader>(?:[-._\u2013\u2014\u2026\u22ef]{{2,80}}>?|[\u2014\u2192]|->)
        (?=[ ]{{0,9}}\([\w.]{{1,9}}\)))
    | (?P<set>(?:\u2208|\\in\b|in(?=[ ]))[ &]{{0,9}}(?:{_SET})(?![\w^]))
    | (?P<phrase>(?i:whole[ ]numbers?\b|u\.r\.s\b\.?) | \u2277[ ]?0)
    | (?P<unknown>(?<=[ \t])--(?=[ \t]) | --- | /\* | != | <> | in[ ][\[({{](?=[-\d]))
    | (?P<power_of_ten>10\^(?:-?[0-9]{{1,3}}(?![0-9./])|\{{-?[0-9]{{1,3}}\}}))
    | (?P<number>[0-9]*[{_FRACTION}] | [1-9][0-9]{{0,2}}(?:\\,[0-9]{{3}})++(?![0-9.])
        | (?:[0-9]++(?:\.(?!\.)[0-9]*+)?|\.[0-9]++)(?:[eE][-+]?[0-9]+)?
        | (?i:inf|infinity)(?![\w(\[.']))
    | (?P<subscript>(?:_|\\underset)(?:{_GROUP} | \\[A-Za-z]+(?:{_GROUP})?))
    | (?P<superscript>\^(?:[*+-](?![^\W_]|\()|\{{(?:[*+-]|\\star|\\ast)\}}|\\star|\\ast))
    | (?P<such_that>(?i:s\.(?:[ ~]|\\[, ])?t\b\.?))
    | (?P<name>(?i:^s/t:?$ | (?:max|min|sub)\.(?=[ ])
        | non-(?:negative|negativity|positive)\b)
        | (?![\d\u03a3])(?:{_LETTER}|_)(?:{_LETTER} | _(?![{{\\]) | ['\u2032\u0300-\u036f]
            | \.(?=\w) | \((?:[\w.']|,[ ]?)++\) | \[[^][\n]++\] | \{{\w[\w,]*+\}})*+)
    | (?P<environment>(?:\\left(?:\\\{{|\.)\s*)?
        \\begin\{{(?:(?:{symbols.ENVIRONMENTS})\*?\}}(?:\[[tbc]\])?
            | (?:{symbols.ENVIRONMENTS_WITH_COLUMNS})\*?\}}(?:\[[tbc]\])?{_GROUP})
        | \\end\{{(?:{symbols.ENVIRONMENTS}|{symbols.ENVIRONMENTS_WITH_COLUMNS})\*?\}}
            (?:\s*\\right\\\}})? | \\\\\*?(?:\[[-\d.]+[ ]?[a-z]{{2}}\])?)
    | (?P<invisible>{symbols.INVISIBLE % {"group": _GROUP}} | \\(?:left|right)\. | \{{\}})
    | (?P<short_fraction>\\[dt]?frac[ ]?[0-9][ ]?[0-9])
    | (?P<symbol>[<>][ ]?= | :=(?![<>]) | \{{,\}} | =[<>=] | -> | \.\.\.? | \*\* | \$\$
        | \\begin\{{\w+\}} | \\(?:tag|(?:sub)*section|operatorname)\* | \\[A-Za-z]+ | \\. | .)""",
    re.VERBOSE | re.MULTILINE,
)
_WIDE_OR_ITALIC = re.compile("[\uff01-\uff5e\U0001d400-\U0001d7ff]")
_SIGN_OR_COMMAND = re.compile(r"[ ]*[-+\\]")
_OPENING = re.compile(r"[ ]*\{")
_LAST_WORDS = re.compile(r"([^][{}()<>=$\\\n]+)\}[ \t,.]*(?:\\[]\\]|\\end|\$|$)", re.MULTILINE)
_KEYWORD = re.compile(rf"\b(?:{'|'.join(DECLARATIONS)}|and|subject|such|s\.t|where|with)\b", re.I)
_IN_A_SET = re.compile(r"\\in\b|\u2208")
_IN_SUBSCRIPT = re.compile(r"\\(?:text\w*|math\w\w|rm)|[{}\\ ]")
# Comments that may have been meant as something else.
_IN_DOUBT = re.compile(
    rf"""(?:\#[ ]?\d | \#\# | \#[^$]*\$ | [\#%][ ]of\b).*(?:[<>=\u2264\u2265]|\\[lg]e)  # a row
    | \#.*\b(?i:solution|answer|results?|optimum|corner)\b  # a heading over what is no row
    | //[ ]?[\d.]+\s*$  # a division
    | \\.*\\[lg]e | \\[A-Za-z\\]  # LaTeX
    | .*\b(?:{"|".join(sorted(SURE_DECLARATIONS))}|is[ ]free|be[ ]negative)\b  # a declaration
    """,
    re.VERBOSE,
)
_STATES_SOMETHING = re.compile(r"[<>=\u2264\u2265@]|\\[lg]e")
_LINGO = re.compile(r"(?:^|[;\]])[ \t]*(?:max|min)[ \t]*=[^;<>=]*+;", re.IGNORECASE | re.MULTILINE)


class _IsLatexError(Exception):
    """Raised on finding LaTeX markup in plain-text mode, so that scanning restarts as LaTeX."""


def is_lingo(text: str) -> bool:
    return _LINGO.search(text) is not None


def tokens_of(text: str, doubts: Doubts, first_line: int = 1) -> Tokens:
    """Split a hand-typed algebraic model into tokens.

    If the text has any LaTeX markup, the whole text is read as LaTeX.
    """
    if not text.isascii():
        text = _WIDE_OR_ITALIC.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
    try:
        return _Scanner(text, False, doubts, first_line).tokens()
    except _IsLatexError:
        return _Scanner(text, True, doubts, first_line).tokens()


class _Scanner:
    """Splits the text of a hand-typed algebraic model, in plain text or LaTeX, into tokens.

    Each instance scans one text, in a single call of the method `tokens`.
    """

    def __init__(self, text: str, is_latex: bool, doubts: Doubts, line: int) -> None:
        self._text = text
        self._is_latex = is_latex
        self._doubts = doubts
        self._tokens: Tokens = []
        self._line = line
        self._line_start = self._start = self._end = self._depth = 0
        self._follows_blank = True
        self._has_relation = False  # in this line
        self._follows_gap = self._is_bold = self._is_display = False
        self._closers: list[str] = []  # for each open brace, the marks that its `}` stands for
        self._under_sense: list[tuple[int, int, int]] = []  # conditions, as in \min_{x \ge 0}

    @cached_property
    def _is_lingo(self) -> bool:
        return is_lingo(self._text)

    @cached_property
    def _has_latex_relations(self) -> bool:
        return re.search(r"\\[lg]e(?:q|qq|qslant)?(?![a-z])", self._text) is not None

    def tokens(self) -> Tokens:
        self._scan(0, len(self._text))
        for line, start, end in self._under_sense.copy():
            self._line = line
            self._emit("\n", "\n")
            self._scan(start, end)
        return self._tokens

    def _scan(self, start: int, end: int) -> None:
        self._end = start
        while match := _TOKEN.match(self._text, self._end, end):
            self._start, self._end = match.span()
            self._take(match)
            if ends := self._text.count("\n", self._start, self._end):
                self._line += ends
                self._line_start = self._text.rindex("\n", self._start, self._end) + 1

    def _take(self, match: re.Match[str]) -> None:
        found = match[0]
        match match.lastgroup:
            case "name" if found[0] == "_" and self._touches_name():
                self._extend_name(found)
            case "such_that":
                self._emit("N", "s.t.")
            case "name":  # so that x with a subscript 1 is x1
                self._emit("N", unicodedata.normalize("NFKC", found).replace(", ", ","))
            case "number":
                self._emit("#", found.replace("\\,", ""))
            case "symbol":
                self._take_symbol(found)
            case "blank" | "bullet":
                self._follows_blank = True
            case "newline":
                self._emit("\n", "\n")
            case "comment":
                self._skip_comment(self._end)
            case "remark":
                self._skip_remark()
            case "leader":  # which leads the eye to an equation's number
                self._emit("E", "...")
            case "set":
                is_real = re.search("[R\u211d]", found) is not None
                kind = "binary" if "0," in found else "integer"
                self._emit("N", "\u2208R" + "+" * bool(match["plus"]) if is_real else kind)
            case "phrase":
                self._emit("N", "integer" if found[0] in "wW" else "free")
            case "power_of_ten":
                self._emit("#", "1e" + found[3:].strip("{}"))
            case "subscript":
                self._take_subscript(found)
            case "superscript" if self._touches_name():
                self._extend_name("^" + ("*" if "\\" in found else found.strip("^{}")))
            case "environment" if found == "\\\\" and self._may_start_a_comment(found):
                self._skip_comment(self._line_end())
            case "environment":
                self._lay_out("line end")
            case "invisible":
                has_content = "color" in found and self._text.startswith("{", self._end)
                self._lay_out("text" if has_content else "nothing")
            case "short_fraction" if self._previous() != "#":
                self._lay_out("nothing")
                top, bottom = re.findall("[0-9]", found)
                for kind, text in zip("(#/#)", ("(", top, "/", bottom, ")"), strict=True):
                    self._emit(kind, text)
            case "unknown" if found == "/*":
                raise line_error(self._line, "a /* comment has no */")
            case _:
                self._emit("?", found)

    def _take_symbol(self, found: str) -> None:
        if found == "{" and self._is_latex:
            # Braces are not typeset. After an operand or a sign they were meant as brackets.
            groups = self._previous() in "N#)s*/" and not _SIGN_OR_COMMAND.match(
                self._text, self._end
            )
            self._open("(" * groups, ")" * groups)
        elif found == "}" and self._closers:
            self._close()
        elif found in LAYOUT and (self._is_latex or found[0] == "\\"):
            self._lay_out(LAYOUT[found], found)
        elif (spelling := found.replace(" ", "")) in OPERATORS:
            if spelling in ("\\max", "\\min"):
                self._lay_out("nothing")
            self._emit(*OPERATORS[spelling])
        elif found in GREEK:
            self._lay_out("nothing")
            self._emit("N", GREEK[found])
        elif found == "$$":
            self._is_display = not self._is_display
            self._lay_out("line end" if self._is_display else "nothing")
        elif found == "$" and not self._is_currency():
            self._lay_out("nothing")
        elif found == "**" and self._is_markdown():
            self._is_bold, self._follows_blank = not self._is_bold, True
        elif found == "%" and self._is_latex and not self._is_percentage():
            self._skip_comment(self._line_end())
        elif re.fullmatch(r"\\[^A-Za-z%$|]?", found):
            self._take_backslash()
        elif found[0] == "\\" and self._may_start_a_comment(found):
            self._skip_comment(self._line_end())
        else:
            self._emit("?", found)

    def _take_backslash(self) -> None:
        """Skip a backslash that does not start a LaTeX command.

        Depending on the context, the backslash is either a LaTeX space or the start of a comment,
        as in an LP file. For a comment, the rest of the line is skipped too.
        """
        is_inner = self._previous() != "\n"
        has_relation = is_inner and _STATES_SOMETHING.search(self._rest_of_line())
        is_glued = is_inner and not self._follows_blank
        if self._is_latex or is_glued or (has_relation and self._has_latex_relations):
            self._end, self._follows_blank = self._start + 1, True
            return
        if has_relation:
            self._doubts.add(self._line, "what follows the backslash is a comment.")
        self._skip_comment(self._line_end())

    def _may_start_a_comment(self, command: str) -> bool:
        r"""Whether a backslash and an unknown word start a comment, rather than a LaTeX command.

        In an LP file a backslash starts a comment, as in `x <= 4 \labour`.
        """
        if self._is_latex or self._has_latex_relations or symbols.has_advice(command):
            return False
        rest = self._rest_of_line()
        if self._previous() == "\n":
            return rest[:1] not in ("{", "_", "^")
        return command != "\\\\" and not re.search(r"[\d<>={]", rest)

    def _lay_out(self, effect: str, found: str = "") -> None:
        """Emit the tokens, if any, that a LaTeX formatting command stands for.

        For example, a line break gives a line-end token, a fraction starts a division, and a space
        or a change of font usually gives no token. `found` is the command as written, and `effect`
        is the kind of command, such as "line end" or "fraction".

        If the scanner is in plain-text mode, this raises _IsLatexError instead, so that the whole
        text is scanned again as LaTeX.
        """
        # `symbols.LAYOUT` gives the effect of each command.
        if not self._is_latex:
            raise _IsLatexError
        self._follows_blank = True
        if effect == "line end":
            self._emit("\n", "\n")
        elif effect in ("nothing", "gap"):
            self._follows_gap |= effect == "gap"
        elif not (opening := _OPENING.match(self._text, self._end)) or (
            effect == "fraction" and self._previous() == "#"  # which could be a mixed number
        ):
            self._emit("?", found)
        else:
            self._end = opening.end()
            if effect == "text" and self._is_last_remark():
                self._emit("E", symbols.AFTER_A_GAP)
                self._open("(", ")")
                return
            marks = {"heading": ("", ":"), "tag": ("E(", ")"), "fraction": ("((", ")/(")}
            self._open(*marks.get(effect, ("", "")))

    def _is_last_remark(self) -> bool:
        r"""Whether the LaTeX text command being scanned holds a remark at the end of a statement.

        An example is the `\text{labour}` of `x <= 4 \quad \text{labour}`. Call this when the
        scanner has just passed the command's opening brace.
        """
        if not (self._follows_gap and self._previous() in ("#N)" if self._has_relation else "#")):
            return False
        words = _LAST_WORDS.match(self._text, self._end)
        return words is not None and not _KEYWORD.search(words[1])

    def _open(self, marks: str, closers: str) -> None:
        self._closers.append(closers)
        for mark in marks:
            self._emit(mark, "..." if mark == "E" else mark)

    def _close(self) -> None:
        marks = self._closers.pop()
        if marks == ")/(":  # the numerator ends, and the denominator must follow
            if not (opening := _OPENING.match(self._text, self._end)):
                return self._emit("?", "\\frac")
            self._end = opening.end()
            self._closers.append("))")
        for mark in marks:
            self._emit(mark, mark)
        return None

    def _take_subscript(self, found: str) -> None:
        """Handle the subscript `found`, usually by appending it to the preceding variable's name.

        A subscript on min or max is treated differently. If it only lists variables, as in
        `max_{x,y}`, it is skipped. If it states a condition, as in `max_{x >= 0}`, the condition is
        saved and scanned later as a constraint.
        """
        is_under = found[0] == "\\"
        if "\\" in found and not self._is_latex:
            raise _IsLatexError
        if is_under or (self._tokens and self._tokens[-1].word in SENSES):
            if any(each.search(found) for each in (_IN_A_SET, _STATES_SOMETHING, _KEYWORD)):
                start = self._start + found.find("{") + 1
                self._under_sense.append((self._line, start, self._end - 1))
            self._follows_blank = True
        elif self._touches_name() and re.fullmatch(
            r"[\w,]+", index := _IN_SUBSCRIPT.sub("", found)
        ):
            is_bare = self._is_latex and "," not in index
            self._extend_name(index if is_bare else f"_{{{index[1:]}}}")
        else:
            self._emit("?", found)

    def _touches_name(self) -> bool:
        if self._previous() != "N":
            return False
        return not self._text[self._tokens[-1].end : self._start].strip("}")

    def _extend_name(self, more: str) -> None:
        name = self._tokens[-1]
        self._tokens[-1] = name._replace(
            text=name.text + more, word=name.word + more, end=self._end
        )

    def _is_currency(self) -> bool:
        """Whether the current `$` is a currency sign, rather than a delimiter of LaTeX mathematics.

        It is a currency sign if a digit follows and the line has no other `$` to pair it with.
        """
        before = self._text.count("$", max(self._line_start, self._start - _NEARBY), self._start)
        rest = self._rest_of_line()
        return rest[:1].isdigit() and (before + rest.count("$")) % 2 == 0

    def _is_percentage(self) -> bool:
        is_factor = re.match(r"[ ]*(?:of\b|\*|\(.*\+|\\cdot|\\times)", self._rest_of_line())
        return self._previous() in "#)" and bool(is_factor or not self._follows_blank)

    def _is_markdown(self) -> bool:
        """Whether the current `**` opens or closes Markdown bold type, and is not a power."""
        rest = self._rest_of_line()
        is_exponent = self._previous() in "N#)" and rest.lstrip()[:1].isdigit()
        return self._is_bold or (self._follows_blank and "**" in rest and not is_exponent)

    def _skip_remark(self) -> None:
        """Skip a comment that starts with `!`.

        If the model is written in the LINGO modelling language, the comment ends at the next `;` on
        the line, if there is one. In all other cases it ends at the end of the line.
        """
        rest = self._rest_of_line()
        if self._is_lingo:
            if not rest:
                self._doubts.add(self._line, "the comment ends here, but in LINGO at the next ;.")
            return self._skip_comment(self._end)
        if _STATES_SOMETHING.search(rest):
            self._doubts.add(self._line, "the comment runs on past its ;, where LINGO's would end.")
        return self._skip_comment(self._line_end())

    def _skip_comment(self, end: int) -> None:
        self._end, self._follows_blank = end, True
        if _IN_DOUBT.match(self._text, self._start, end):
            self._doubts.add(self._line, f"{quote(self._text[self._start : end])} is a comment.")

    def _line_end(self) -> int:
        end = self._text.find("\n", self._end)
        return len(self._text) if end < 0 else end

    def _rest_of_line(self) -> str:
        return self._text[self._end : self._end + _NEARBY].partition("\n")[0]

    def _previous(self) -> str:
        return self._tokens[-1].kind if self._tokens else "\n"

    def _emit(self, kind: str, text: str) -> None:
        if kind in "()":
            self._depth = max(self._depth + (1 if kind == "(" else -1), 0)
            if self._depth > DEEPEST_NESTING:
                message = f"brackets may be nested {DEEPEST_NESTING} deep at most"
                raise line_error(self._line, message)
        word = text.lower().replace(" ", "").rstrip(".") if kind == "N" else ""
        place = self._line, self._start - self._line_start, self._start, self._end
        self._tokens.append(Token(kind, text, word, *place, self._follows_blank))
        self._has_relation = kind == "r" or (self._has_relation and kind != "\n")
        self._follows_blank, self._follows_gap = kind == "\n", False
