"""Measuring MPS or LP text against the limits as it arrives, without parsing it."""

from __future__ import annotations

import cython

from simplexd.formats.body.tally import Tally, extended, word_set

# The section being scanned. SECTION_WORDS maps each keyword to the section that it starts.
START = 0
MPS_OTHER = 1
MPS_ROWS = 2
MPS_COLUMNS = 3
LP_OTHER = 4
LP_ROWS = 5
LP_FILLER = 6  # a keyword that starts no section

SECTION_WORDS = word_set(
    {
        **dict.fromkeys([b"name", b"objsense", b"objname", b"rhs", b"ranges"], MPS_OTHER),
        b"rows": MPS_ROWS,
        b"columns": MPS_COLUMNS,
        **dict.fromkeys([b"bounds", b"bound", b"end", b"general", b"generals", b"gen"], LP_OTHER),
        **dict.fromkeys([b"binary", b"binaries", b"bin", b"semi", b"integers"], LP_OTHER),
        **dict.fromkeys([b"subject", b"such", b"st", b"s.t.", b"st."], LP_ROWS),
        **dict.fromkeys([b"to", b"that", b"free", b"inf", b"infinity"], LP_FILLER),
    }
)


class TextGauge:
    """Counts a model file's rows, columns and nonzeros a byte at a time, to enforce size limits.

    The counts are kept in the `Tally` object that is given. The file's first word tells whether the
    file is MPS or LP.
    """

    @cython.annotation_typing(True)
    def __init__(self, tally: Tally) -> None:
        self.tally = tally
        self.section = START
        self.in_comment = False
        self.fields = 0  # words finished on this line
        self.length = 0
        self.word = self.folded = 0  # the hashes of the word so far, as it is and in lower case
        self.is_number = False
        self.last_byte = 0
        self.first_word = self.previous_word = 0
        self.first_kind = 0
        self.has_terms = False

    def take(self, byte: int) -> None:
        if byte in (10, 13):
            self._end_word(byte)
            if self.fields == 1 and self.section <= MPS_COLUMNS and self.first_kind != 0:
                self.section = self.first_kind if self.first_kind <= MPS_COLUMNS else MPS_OTHER
            self.fields = 0
            self.in_comment = False
        elif self.in_comment:
            return
        elif byte <= 32:
            self._end_word(byte)
        elif self._starts_comment(byte):
            self._end_word(byte)
            self.in_comment = True
        elif self.section < LP_OTHER or self._continues_lp_word(byte):
            if self.length == 0:
                self.is_number = 48 <= byte <= 57 or byte in (43, 45, 46)  # a digit, + - or .
            self.length += 1
            self.word = extended(self.word, byte)
            if self.length <= 8:
                self.folded = extended(self.folded, byte | 32)
        self.last_byte = byte

    def _starts_comment(self, byte: int) -> bool:
        if byte == 92:  # a backslash
            return self.section == START or self.section >= LP_OTHER
        return byte == 42 and self.fields + self.length == 0 and self.section < LP_OTHER  # a star

    def _continues_lp_word(self, byte: int) -> bool:
        """Whether this byte of an LP file is part of a name or number, and not an operator.

        An operator also updates the counts of the model's size. It ends the preceding word, which
        is counted if it is a variable. A `<`, `>` or `=` that follows a constraint's terms adds one
        to the count of rows.
        """
        if byte in (42, 43, 45, 58, 60, 61, 62):  # * + - : < = >
            self._end_word(byte)
            self.fields += 1
            if 60 <= byte <= 62 and self.has_terms:
                self.has_terms = False
                self.tally.reach_rows(self.tally.rows + 1)
            return False
        if self.length > 0 and self.is_number and not (48 <= byte <= 57 or byte == 46):
            if byte | 32 == 101:  # an e may start an exponent, so what follows it goes uncounted
                return True
            if self.last_byte | 32 != 101:
                self._end_word(byte)  # as in 3x
        return True

    def _end_word(self, following: int) -> None:
        """Finish the current word, if any, and count the row, variable or nonzero that it gives.

        `following` is the byte that ended the word.
        """
        if self.length == 0:
            return
        kind = SECTION_WORDS.kind_of(self.folded) if self.length <= 8 and not self.is_number else 0
        if self.section == START:
            self.section = MPS_OTHER if MPS_OTHER <= kind <= MPS_COLUMNS else LP_OTHER
        elif self.section < LP_OTHER:
            self._count_mps_field()
        elif following != 58 and not self.is_number:  # a colon makes it a label
            self._count_lp_name(kind)
        if self.fields == 0:
            self.first_word = self.word
            self.first_kind = kind
            self.has_terms |= self.section == MPS_ROWS and self.last_byte | 32 != 110  # type N
        self.fields += 1
        self.previous_word = self.word
        self.length = self.word = self.folded = 0

    def _count_mps_field(self) -> None:
        if self.fields == 0:
            self.has_terms = False
        elif self.section == MPS_ROWS and self.fields == 1 and self.has_terms:
            self.tally.add_row(self.word)
        elif self.section == MPS_COLUMNS and self.is_number and self.fields in (2, 4):
            self.tally.add_variable(self.first_word)
            if self.tally.row_names.kind_of(self.previous_word):
                self.tally.reach_nonzeros(self.tally.nonzeros + 1)

    def _count_lp_name(self, kind: int) -> None:
        """Count the word just read from an LP file, if it is a variable's name.

        If the word is instead a section keyword such as `Bounds`, record that this section has
        started. `kind` is an integer that identifies the keyword, and is 0 for any other word.
        """
        if kind < LP_OTHER:
            # A label with a space before its colon must not count, so a line's first word does not.
            if self.fields > 0:
                self.tally.add_variable(self.word)
                if self.section == LP_ROWS:
                    self.tally.reach_nonzeros(self.tally.nonzeros + 1)
            self.has_terms = self.section == LP_ROWS
        elif kind != LP_FILLER and self.fields == 0:
            self.section = kind
            self.has_terms = False
