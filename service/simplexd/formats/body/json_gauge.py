"""Checking a JSON body against the size limits as it arrives, without parsing it.

Each JSON array or object is given a role, which says whether its members count as rows, columns,
nonzeros or requests. The role follows from the key that it is stored under, and from the role of
the enclosing array or object.

MPS and LP text is counted by the class `TextGauge` instead. Such text may be the whole body, or a
string inside the JSON.
"""

from __future__ import annotations

import cython

from simplexd.formats.body.tally import Tally, extended, word_set
from simplexd.formats.body.text_gauge import TextGauge
from simplexd.model.errors import TooLargeError
from simplexd.model.limits import Limits
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Storage

# The roles of arrays and objects. Those up to TEXT come from a key, which KEYS maps to its role.
IGNORED = 0
PROBLEM = 1
BATCH = 2
COLUMN_LIST = 3  # c, variables and bounds; as an object, its keys are variables
SIDES = 4  # b_ub and b_eq, whose lengths add up
OTHER_SIDES = 5  # row_lower, row_upper and indptr
MATRIX = 6
ENTRY_LIST = 7  # data
INDEX_LIST = 8
TERMS = 9
SHAPE = 10  # left to the reader, which refuses a huge one before it allocates anything
CONSTRAINT_LIST = 11  # counts like SIDES, and is cut into slices
TEXT = 12
DENSE_ROW = 13
CONSTRAINT = 14

# The bytes in a slice of constraints. Its Python objects then stay in the processor's cache.
SLICE_BYTES = 1 << 16

KEYS = word_set(
    {
        b"problem": PROBLEM,
        b"requests": BATCH,
        **dict.fromkeys([b"c", b"variables", b"bounds", b"objective"], COLUMN_LIST),
        **dict.fromkeys([b"b_ub", b"b_eq"], SIDES),
        b"constraints": CONSTRAINT_LIST,
        **dict.fromkeys([b"row_lower", b"row_upper", b"indptr"], OTHER_SIDES),
        **dict.fromkeys([b"A_ub", b"A_eq", b"A"], MATRIX),
        b"data": ENTRY_LIST,
        **dict.fromkeys([b"row", b"col", b"indices"], INDEX_LIST),
        b"terms": TERMS,
        b"shape": SHAPE,
        b"text": TEXT,
    }
)


class JsonGauge(Storage):
    """Counts the rows, columns, nonzeros and requests in an arriving body, to enforce size limits.

    A JSON body may have a large array of `requests` (in a batch) or of `constraints` (in a single
    problem). This class also records byte offsets, called cuts, at which that array can be split so
    that it can be parsed in slices.
    """

    def __init__(self, limits: Limits, is_batch: bool) -> None:
        self.is_batch = is_batch
        self.offset = self.cut_count = 0
        self.cut_depth = 0  # that of the long array while it is open, and -1 afterwards
        self.cut_room = 8
        self.cut = self.unset_doubles(self.cut_room)
        self.limits = limits
        self.most_depth = limits.max_json_depth
        self.most_requests = limits.max_batch_requests
        self.tally = Tally(limits)
        self.text = TextGauge(self.tally)
        self.role = self.integers(self.most_depth + 2)
        self.members = self.integers(self.most_depth + 2)
        self.depth = 0
        self.line = 1
        self.sides = self.dense_rows = self.entries = self.requests = 0
        self.word = 0
        self.key_kind = IGNORED
        self.has_started = self.is_file = False
        self.in_string = self.is_escaped = self.in_text = False
        self.expects_member = self.in_mantissa = False

    def measure(self, data: bytes) -> None:
        """Scan the next chunk of the body. Raises TooLargeError as soon as a limit is exceeded."""
        done = 0
        length = len(data)
        piece = Storage().borrow_bytes(data)  # `data` itself keeps it alive
        while done < length:
            with cython.nogil:
                while done < length and not self.tally.needs_attention:
                    self._take(piece[done])
                    done += 1
                    self.offset += 1
            if self.tally.needs_attention:
                self._attend()

    def cuts(self) -> list[int]:
        """Return the byte offsets that split the body's array of requests or constraints.

        The slices between these offsets can be parsed one at a time. The offsets are those of the
        array's opening bracket, some of its commas and its closing bracket. The list is empty if
        there is no array that needs splitting.

        Call this after the whole body has been scanned.
        """
        # The result is stored as `Body.cuts`.
        if self.cut_depth >= 0 or (self.cut_count == 2 and not self.is_batch):
            return []
        return [int(self.cut[number]) for number in range(self.cut_count)]

    def _add_cut(self) -> None:
        self.cut[self.cut_count] = self.offset
        self.cut_count += 1
        self.tally.needs_attention |= self.cut_count == self.cut_room

    def _attend(self) -> None:
        """Raise if a size limit has been exceeded, and enlarge any internal table that is full.

        These steps need Python's global interpreter lock, so they are kept out of the loop that
        scans the bytes.
        """
        if self.cut_count == self.cut_room:
            self.cut_room *= 8
            self.cut = self.resize_doubles(self.cut, self.cut_room)
        if self.depth > self.most_depth:
            message = f"the JSON is nested more than {self.most_depth} deep"
            raise TooLargeError.at(f"line {self.line}", message)
        self.limits.check_batch(self.requests)
        self.tally.attend(self.line)

    def _take(self, byte: int) -> None:
        self.line += one_if(byte == 10)
        if self.is_file:
            self.text.take(byte)
        elif self.in_string:
            self._take_in_string(byte)
        elif byte <= 32:
            return
        elif not self.has_started and byte not in (91, 123):
            self.is_file = True
            self.text.take(byte)
        else:
            self.has_started = True
            self._take_token(byte)

    def _take_in_string(self, byte: int) -> None:
        if self.is_escaped:
            self.is_escaped = False
            byte = 10 if byte in (110, 114) else 32 if byte == 116 else byte  # n, r and t
        elif byte == 92:  # a backslash
            self.is_escaped = True
            return
        elif byte == 34:  # a quote
            self.in_string = False
            return
        if self.in_text:
            self.text.take(byte)
        else:
            self.word = extended(self.word, byte)

    def _take_token(self, byte: int) -> None:
        """Update the nesting depth and the counts of the model's size for one byte of JSON.

        The byte, such as a bracket or a comma, must be outside any string and must not be
        whitespace. If it is a place where the array of requests or constraints should be split for
        parsing, its offset is recorded.
        """
        if byte == 44:  # a comma
            self.expects_member = True
            if self.depth == self.cut_depth > 0 and (
                self.is_batch or self.offset - self.cut[self.cut_count - 1] >= SLICE_BYTES
            ):
                self._add_cut()
            return
        if byte in (93, 125):  # ] or }
            if self.depth == self.cut_depth > 0:
                self._add_cut()
                self.cut_depth = -1
            self.depth = max(self.depth - 1, 0)
            self.expects_member = self.in_mantissa = False
            return
        if self.expects_member:
            self.expects_member = False
            self._count_member(byte)
        if byte == 34:
            self.in_string = True
            self.in_text = self.key_kind == TEXT
            self.word = 0
        elif byte == 58:  # a colon
            self._count_key()
        elif byte in (91, 123):  # [ or {
            self._open()
            if byte == 91 and self.cut_depth == 0 and self._is_in_long_array():
                if self.is_batch:  # however its key is spelt
                    self.role[self.depth] = BATCH
                self.cut_depth = self.depth
                self._add_cut()
        elif self.in_mantissa and byte > 48:  # the first digit that is not 0, or else an e
            self.in_mantissa = False
            if byte <= 57:
                self._count_entry()

    def _open(self) -> None:
        """Start a nested JSON array or object, and decide what its members will be counted as.

        They may count as rows, columns, nonzeros or requests. That depends on the key that the new
        array or object is stored under, and on the array or object that encloses it.
        """
        parent = self.role[self.depth]
        role = self.key_kind
        if self.depth == 0:
            role = PROBLEM  # a file may hold a bare problem
        elif role == IGNORED and parent in (MATRIX, CONSTRAINT_LIST):
            role = DENSE_ROW if parent == MATRIX else CONSTRAINT
        self.depth += 1
        self.role[self.depth] = role
        self.members[self.depth] = 0
        self.expects_member = True
        if self.depth > self.most_depth:
            self.tally.needs_attention = True

    def _is_in_long_array(self) -> bool:
        return self.depth == 2 if self.is_batch else self.role[self.depth] == CONSTRAINT_LIST

    def _count_member(self, first_byte: int) -> None:
        """Count a member of the current array or object as a row, column, nonzero or request."""
        role = self.role[self.depth]
        self.key_kind = IGNORED
        self.members[self.depth] += 1
        count = self.members[self.depth]
        self.in_mantissa = role == DENSE_ROW
        if role in (COLUMN_LIST, DENSE_ROW):
            if count > 2:  # `bounds` may be one pair, whatever the number of variables
                self.tally.reach_columns(count)
        elif role in (SIDES, CONSTRAINT_LIST):
            self.sides += 1
            self.tally.reach_rows(self.sides)
        elif role == OTHER_SIDES:
            self.tally.reach_rows(count - one_if(self.role[self.depth - 1] == MATRIX))
        elif role == MATRIX and first_byte == 91:
            self.dense_rows += 1
            self.tally.reach_rows(self.dense_rows)
        elif role in (ENTRY_LIST, TERMS):
            self._count_entry()
        elif role == INDEX_LIST:
            self.tally.reach_nonzeros(count)
        elif role == BATCH:
            self.requests = count
            if count > self.most_requests:
                self.tally.needs_attention = True

    def _count_entry(self) -> None:
        self.entries += 1
        self.tally.reach_nonzeros(self.entries)

    def _count_key(self) -> None:
        """Process the JSON object key just read, which is a variable's name or a field's name.

        A variable's name adds to the count of columns if it is new. A field's name is remembered,
        since it decides whether the members of the field's value count as rows, columns and so on.
        """
        role = self.role[self.depth]
        if role in (COLUMN_LIST, TERMS):
            self.tally.add_variable(self.word)
        elif role in (PROBLEM, MATRIX, CONSTRAINT):
            self.key_kind = KEYS.kind_of(self.word)
