#include "column.h"
#include "fail.h"
#include "text.h"
#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum { CELL_SIZE = 128 };

typedef struct {
  const char *text;
  size_t number;
} line;

// The lines that are neither blank nor comments.
typedef struct {
  const char *path;
  line *lines;
  size_t count;
  // Separates cells; ' ' stands for any run of blanks, and 0 for one cell a line.
  char delimiter;
  size_t column;
} table;

static const char BLANKS[] = {' ', '\t', HARD_SPACE, 0};

// Spreadsheets write their errors as #N/A, #DIV/0! or #NAME?.
static int is_spreadsheet_error(const char *text) {
  size_t length = strspn(text, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
  return *text == '#' &&
         (strncmp(text, "#N/A", 4) == 0 || text[length] == '!' || text[length] == '?');
}

static int is_missing(const char *cell) {
  static const char *const marks[] = {"", "nan", "-nan", "na", "n/a", "null", "none", "missing"};
  for (size_t k = 0; k < sizeof marks / sizeof *marks; k++)
    if (strcasecmp(cell, marks[k]) == 0) return 1;
  return is_spreadsheet_error(cell);
}

static int is_comment(const char *text) {
  return (*text == '#' && !is_spreadsheet_error(text)) || *text == '%' || *text == '`' ||
         strncmp(text, "//", 2) == 0;
}

static int is_empty_row(const char *text) { return !text[strspn(text, ",; \t")]; }

static table split_lines(const char *path, char *text) {
  table t = {.path = path};
  size_t total = 0;
  for (const char *c = text; *c; c++) total += *c == '\n';
  t.lines = allocate(total, sizeof(line));
  for (size_t number = 1; number <= total; number++) {
    char *end = strchr(text, '\n');
    *end = 0;
    const char *start = text + strspn(text, BLANKS);
    if (*start && !is_comment(start)) t.lines[t.count++] = (line){text, number};
    text = end + 1;
  }
  // A spreadsheet may write empty rows below the data.
  while (t.count > 0 && is_empty_row(t.lines[t.count - 1].text)) t.count--;
  return t;
}

// Copies a cell without its quotes and padding. Returns 0 if the line has fewer cells.
static int get_cell(const char *text, char delimiter, size_t column, char cell[CELL_SIZE]) {
  size_t length = 0, index = 1;
  int quoted = 0;
  if (delimiter == ' ') text += strspn(text, BLANKS);
  for (; *text && index <= column; text++) {
    if (*text == '"') {
      quoted = !quoted;
    } else if (!quoted && delimiter == ' ' && strchr(BLANKS, *text)) {
      text += strspn(text, BLANKS) - 1;
      index += text[1] != 0;
    } else if (!quoted && *text == delimiter) {
      index++;
    } else if (index == column && (length > 0 || !strchr(BLANKS, *text))) {
      // A cell that does not fit ends in a mark that no number has.
      if (length < CELL_SIZE - 1) cell[length++] = *text;
      else if (!strchr(BLANKS, *text)) cell[length - 1] = '~';
    }
  }
  while (length > 0 && strchr(BLANKS, cell[length - 1])) length--;
  cell[length] = 0;
  return index >= column;
}

// Takes a sign, digits in groups of three, a decimal mark, and an exponent with E or Fortran's D.
static int parse_number(const char *cell, char decimal, double *value) {
  const char groupers[] = {decimal == '.' ? ',' : '.', '\'', HARD_SPACE, 0};
  char plain[CELL_SIZE], *out = plain, *end;
  if (*cell == '+' || *cell == '-') *out++ = *cell++;
  size_t leading = strspn(cell, "0123456789");
  int may_group = leading >= 1 && leading <= 3 && *cell != '0';
  while (leading--) *out++ = *cell++;
  while (may_group && *cell && strchr(groupers, *cell) && strspn(cell + 1, "0123456789") == 3) {
    memcpy(out, cell + 1, 3);
    out += 3, cell += 4;
  }
  for (; *cell; cell++) {
    if (strchr(groupers, *cell) || tolower(*cell) == 'x') return 0;
    *out++ = *cell == decimal ? '.' : tolower(*cell) == 'd' ? 'e' : *cell;
  }
  *out = 0;
  *value = strtod(plain, &end);
  return end != plain && *end == 0;
}

static int is_number(const char *cell) {
  double value;
  return parse_number(cell, '.', &value) || parse_number(cell, ',', &value);
}

// Whether a header's line names two columns. In prose, as in "Run 7, left", a space follows a comma.
static int names_two_columns(const char *text) {
  char cell[CELL_SIZE];
  const char *comma = strchr(text, ',');
  return get_cell(text, ',', 2, cell) && *cell && !get_cell(text, ',', 3, cell) &&
         !strchr(BLANKS, comma[1]);
}

// Whether the commas of lines like "12,5" separate two columns rather than mark decimals.
static int commas_separate(const table *t) {
  char cell[CELL_SIZE];
  size_t numbers = 0, pairs = 0, rising = 0, padded = 0;
  double previous = NAN, first, second;
  const line *header = NULL, *example = NULL;
  for (size_t k = 0; k < t->count; k++) {
    const char *text = t->lines[k].text;
    int two = get_cell(text, ',', 2, cell), numeric = two && parse_number(cell, '.', &second);
    int has_zero_first = numeric && cell[0] == '0' && isdigit((unsigned char)cell[1]);
    int three = get_cell(text, ',', 3, cell);
    get_cell(text, 0, 1, cell);
    int is_whole = is_number(cell);
    get_cell(text, ',', 1, cell);
    if (!is_whole && !parse_number(cell, '.', &first)) {
      // A time stamp or a name before a number.
      if ((numeric || three) && 2 * k >= t->count) return 1;
      if (two && numbers == 0) header = &t->lines[k];
      continue;
    }
    if (!is_whole) return 1;
    parse_number(cell, '.', &first);
    numbers++, pairs += two, rising += first > previous, padded += has_zero_first;
    previous = first, example = &t->lines[k];
  }
  // No column is written as 05, and none ends in the middle of the file.
  if (pairs < numbers || padded > 0 || numbers == 0) return 0;
  if (rising + 1 == numbers || (header && names_two_columns(header->text))) return 1;
  if (header && get_cell(header->text, ',', 2, cell) && *cell && !get_cell(header->text, ',', 3, cell))
    FAIL("%s, line %zu: '%.40s' could be two columns or one number; choose with COLUMN= or "
         "DECIMAL=comma", t->path, example->number, example->text);
  return 0;
}

static char find_delimiter(const table *t, int several_columns, char decimal) {
  // The later lines are data, whatever the header holds.
  size_t from = t->count / 2, seen[4] = {0};
  const char candidates[] = "\t;|,";
  char cell[CELL_SIZE];
  for (size_t k = from; k < t->count; k++)
    for (size_t c = 0; c < 4; c++) seen[c] += get_cell(t->lines[k].text, candidates[c], 2, cell);
  for (size_t c = 0; c < 4; c++) {
    if (2 * seen[c] < t->count - from) continue;
    if (candidates[c] != ',' || (decimal != ',' && (several_columns || commas_separate(t))))
      return candidates[c];
  }
  return ' ';
}

// Whether a line starts with the name of a summary, as a spreadsheet's last rows often do.
static int is_summary(const char *text) {
  static const char *const names[] = {"total", "sum",   "mean",  "average", "avg",    "median",
                                      "min",   "max",   "count", "std",     "sd",     "grand",
                                      "summe", "somme", "gesamt", "subtotal", "stdev", "totals"};
  text += strspn(text, "\"*,;| \t");
  size_t length = 0;
  while (isalpha((unsigned char)text[length])) length++;
  for (size_t k = 0; k < sizeof names / sizeof *names; k++)
    if (strlen(names[k]) == length && strncasecmp(text, names[k], length) == 0) return 1;
  return 0;
}

// Drops the summaries and the empty rows below the data.
static void drop_footer(table *t) {
  size_t count = t->count;
  while (count > 0 && (is_summary(t->lines[count - 1].text) || is_empty_row(t->lines[count - 1].text)))
    count--;
  // Most lines are data, whatever they are called.
  if (2 * count <= t->count) return;
  for (size_t k = count; k < t->count; k++)
    if (is_summary(t->lines[k].text))
      printf("Note: skipped the summary on line %zu: '%.40s'.\n", t->lines[k].number, t->lines[k].text);
  t->count = count;
}

// Refuses a row of data that is labelled unlike the others: in words where they have a time or a
// number, or with a summary's name.
static void refuse_labelled_row(const table *t, size_t first) {
  char cell[CELL_SIZE];
  const line *labelled = NULL, *summary = NULL;
  size_t labels = 0, summaries = 0, rows = t->count - first;
  for (size_t k = first; t->column > 1 && k < t->count; k++) {
    get_cell(t->lines[k].text, t->delimiter, 1, cell);
    if (!is_missing(cell) && !strpbrk(cell, "0123456789")) labels++, labelled = &t->lines[k];
    if (is_summary(t->lines[k].text)) summaries++, summary = &t->lines[k];
  }
  const line *odd = summaries && 4 * summaries < rows ? summary : 4 * labels < rows ? labelled : NULL;
  if (odd)
    FAIL("%s, line %zu: '%.40s' looks like a summary, not a sample; delete it, or start it with #",
         t->path, odd->number, odd->text);
}

// The column that holds numbers, if there is only one.
static size_t only_column(const table *t) {
  char cell[CELL_SIZE];
  size_t found = 0;
  for (size_t k = t->count / 2; k < t->count; k++) {
    const line *at = &t->lines[k];
    for (size_t column = 1; get_cell(at->text, t->delimiter, column, cell); column++) {
      if (is_missing(cell) || !is_number(cell) || column == found) continue;
      if (found)
        FAIL("%s, line %zu: columns %zu and %zu both hold numbers; choose one with COLUMN=%s",
             t->path, at->number, found, column,
             t->delimiter == ',' ? ", or give DECIMAL=comma if they are one number" : "");
      found = column;
    }
  }
  return found ? found : 1;
}

// Parses the lines from `first` on. Returns the index of the first that is no number, or the count.
static size_t parse_from(const table *t, size_t first, char decimal, double *values) {
  char cell[CELL_SIZE];
  for (size_t k = first; k < t->count; k++) {
    if (!get_cell(t->lines[k].text, t->delimiter, t->column, cell))
      FAIL("%s, line %zu has no column %zu", t->path, t->lines[k].number, t->column);
    if (is_missing(cell)) values[k - first] = NAN;
    else if (!parse_number(cell, decimal, &values[k - first])) return k;
  }
  return t->count;
}

// The index of the first line of data. A missing value counts only if no header follows it.
static size_t skip_header(const table *t) {
  char cell[CELL_SIZE];
  size_t first = 0;
  for (size_t k = 0; k < t->count; k++) {
    int present = get_cell(t->lines[k].text, t->delimiter, t->column, cell);
    if (present && is_missing(cell)) continue;
    if (is_number(cell)) {
      if (first > 0)
        printf("Note: skipped the header, up to line %zu: '%.40s'.\n", t->lines[first - 1].number,
               t->lines[first - 1].text);
      return first;
    }
    first = k + 1;
  }
  FAIL("%s has no numbers in column %zu", t->path, t->column);
}

// Lays out the cells of a file's only line one above another.
static void transpose(table *t, char *text, char decimal) {
  const char *delimiters = decimal == ',' || strchr(text, ';') ? "; \t" : ", \t";
  t->lines = realloc(t->lines, (strlen(text) + 1) * sizeof(line));
  if (!t->lines) FAIL("out of memory");
  size_t number = t->lines[0].number;
  t->count = 0;
  while (*(text += strspn(text, BLANKS))) {
    t->lines[t->count++] = (line){text, number};
    char *end = text + strcspn(text, delimiters);
    text = end + strspn(end, BLANKS);
    text += *text && strchr(delimiters, *text);
    *end = 0;
  }
}

double *read_column(const char *path, size_t column, char decimal, size_t *n) {
  char *text = load_text(path);
  table t = split_lines(path, text);
  if (t.count == 1 && column == 0) transpose(&t, text + (t.lines[0].text - text), decimal);
  if (t.count == 0) FAIL("%s has no numbers", path);
  drop_footer(&t);
  t.delimiter = find_delimiter(&t, column > 0, decimal);
  t.column = column ? column : only_column(&t);
  size_t first = skip_header(&t);
  refuse_labelled_row(&t, first);
  *n = t.count - first;

  double *by_point = allocate(*n, sizeof(double)), *by_comma = allocate(*n, sizeof(double));
  size_t point_end = decimal == ',' ? 0 : parse_from(&t, first, '.', by_point);
  size_t comma_end = decimal == '.' ? 0 : parse_from(&t, first, ',', by_comma);
  char cell[CELL_SIZE];
  if (point_end < t.count && comma_end < t.count) {
    const line *bad = &t.lines[point_end > comma_end ? point_end : comma_end];
    get_cell(bad->text, t.delimiter, t.column, cell);
    FAIL("%s, line %zu: '%s' is not a number like those above it", path, bad->number, cell);
  }
  for (size_t k = first; point_end == comma_end && k < t.count; k++) {
    get_cell(t.lines[k].text, t.delimiter, t.column, cell);
    if (strchr(cell, ','))
      FAIL("%s, line %zu: '%s' could be %g or %g; choose with DECIMAL=point or DECIMAL=comma", path,
           t.lines[k].number, cell, by_point[k - first], by_comma[k - first]);
  }
  if (point_end < t.count) printf("Note: read commas as decimal marks.\n");
  size_t spanned = t.lines[t.count - 1].number - t.lines[first].number + 1;
  if (spanned > *n)
    printf("Note: skipped %zu blank or comment lines; write NaN for a missing sample.\n",
           spanned - *n);
  free(point_end < t.count ? by_point : by_comma), free(t.lines), free(text);
  return point_end < t.count ? by_comma : by_point;
}
