// An LR driver for a tree-sitter grammar. OCaml's has no conflicts, so its
// tables need none of what tree-sitter's own runtime spends its time on: forked
// stacks, recovery from errors, hidden nodes and trees that can be edited. This
// takes linear time, stops at the first error, and shares nothing between threads.
#include "driver.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { END_OF_TEXT = 0, FIRST_STATE = 1, NO_TOKEN = UINT16_MAX, RECENT_BITS = 13 };

// A visible node. Index 0 stands for none.
typedef struct {
  uint32_t start, end, size;
  uint32_t first_child, next;
  uint16_t symbol, field;
} tree_node;

// Siblings, linked by their next.
typedef struct { uint32_t first, last, size; } row;

// A symbol on the stack. A hidden one is the row of the visible nodes in it.
typedef struct {
  row nodes;
  uint32_t start, end;
  uint16_t state;
  bool visible;
  bool extra; // an attribute, which no rule counts among its children
} frame;

typedef struct {
  reader reader; // first, so that its callbacks can find the rest
  const char *text;
  uint32_t length, at, token_start, token_end;
  bool marked, conflict;
  void *scanner;

  const grammar *grammar;
  const language *language;
  frame *stack;
  tree_node *nodes;
  uint32_t top, stack_room, node_count, node_room;
} parser;

static void *resize(void *p, size_t bytes) {
  if ((p = realloc(p, bytes))) return p;
  fputs("ocheck: out of memory while parsing\n", stderr);
  exit(2);
}

static uint16_t search_table(const language *l, uint16_t state, uint16_t symbol) {
  if (state < l->dense_states) return l->dense_table[state * l->symbols + symbol];
  // A sparse row is a count of groups: each a value, a count, and the symbols that have that value.
  const uint16_t *p = l->sparse_table + l->sparse_rows[state - l->dense_states];
  for (unsigned groups = *p++; groups > 0; groups--) {
    uint16_t value = *p++, count = *p++;
    for (const uint16_t *end = p + count; p < end; p++)
      if (*p == symbol) return value;
  }
  return 0;
}

// look_up gives the next state for a rule, the index of the actions for a token, or 0.
// The tables take megabytes, of which real code needs little, so each thread keeps what it has used.
static _Thread_local struct { uint32_t key; uint16_t value; } recent[1 << RECENT_BITS];
static _Thread_local const language *recent_language;

static inline uint16_t look_up(const language *l, uint16_t state, uint16_t symbol) {
  uint32_t key = (uint32_t)state << 16 | symbol; // not 0, as no parse is in state 0
  uint32_t slot = key * 2654435761u >> (32 - RECENT_BITS);
  if (recent[slot].key != key) {
    recent[slot].key = key;
    recent[slot].value = search_table(l, state, symbol);
  }
  return recent[slot].value;
}

static void move_to(parser *p, uint32_t at) {
  p->at = at;
  p->reader.next_char = at < p->length ? p->text[at] : 0;
}

static void advance(reader *r, bool skip) {
  parser *p = (parser *)r;
  move_to(p, p->at + (p->at < p->length));
  if (skip) p->token_start = p->at;
}

static void mark_end(reader *r) {
  parser *p = (parser *)r;
  p->token_end = p->at;
  p->marked = true;
}

// Only a line-number directive starts in column 0, and the text has none.
static uint32_t column(reader *r) { return 1; }
static bool at_range_start(const reader *r) { return false; }
static bool at_end(const reader *r) { return ((const parser *)r)->at == ((const parser *)r)->length; }

static reader *read_from(parser *p, uint32_t at) {
  move_to(p, at);
  p->token_start = at;
  p->marked = false;
  return &p->reader;
}

// next_token reads, from at, a token that fits state.
static uint16_t next_token(parser *p, uint16_t state, uint32_t at) {
  const language *l = p->language;
  const bool *wanted = l->scanner.wanted + l->modes[state].scanner * l->scanner_tokens;
  bool scanned = l->modes[state].scanner && l->scanner.scan(p->scanner, read_from(p, at), wanted);
  if (!scanned && !l->lex(read_from(p, at), l->modes[state].lexer)) return NO_TOKEN;
  if (!p->marked) p->token_end = p->at;
  uint16_t symbol = p->reader.symbol;
  if (scanned) return l->scanner.symbols[symbol];
  if (symbol != l->word) return symbol;

  uint32_t start = p->token_start, end = p->token_end;
  bool is_keyword = l->lex_keyword(read_from(p, start), 0) && p->marked && p->token_end == end;
  p->token_start = start;
  p->token_end = end;
  if (is_keyword) return p->reader.symbol;
  return end - start == 1 ? l->word : NO_TOKEN; // `mod` or its kin, where no operator fits
}

// A second action that only continues a repetition is there for editing trees, and is no choice.
static bool is_conflict(const action *cell) {
  unsigned choices = 0;
  for (unsigned i = 1; i <= cell->count; i++) choices += i == 1 || cell[i].type != SHIFT || !cell[i].shift.repetition;
  return choices > 1;
}

// action_for gives NULL for an error, and for a conflict, which it notes.
static const action *action_for(parser *p, uint16_t state, uint16_t token) {
  const language *l = p->language;
  if (token == NO_TOKEN) return NULL;
  uint16_t index = look_up(l, state, token);
  // In a pattern, the keyword `_` is a name to the grammar.
  if (!index && p->token_end - p->token_start == 1 && p->text[p->token_start] == '_') index = look_up(l, state, l->word);
  if (index && l->actions[index].count > 1 && is_conflict(&l->actions[index])) p->conflict = true;
  return index && !p->conflict ? &l->actions[index + 1] : NULL;
}

static void push(parser *p, frame f) {
  if (++p->top == p->stack_room) p->stack = resize(p->stack, (p->stack_room *= 2) * sizeof(frame));
  p->stack[p->top] = f;
}

// make_visible puts the nodes of f under a new one.
static void make_visible(parser *p, frame *f, uint16_t symbol) {
  if (p->node_count == p->node_room) p->nodes = resize(p->nodes, (p->node_room *= 2) * sizeof(tree_node));
  row children = p->grammar->leaf[symbol] ? (row){0} : f->nodes;
  uint32_t self = p->node_count++;
  p->nodes[self] = (tree_node){f->start, f->end, children.size + 1, children.first, 0, symbol, 0};
  f->nodes = (row){self, self, children.size + 1};
  f->visible = true;
}

static void append(parser *p, row *to, row more) {
  if (!more.first) return;
  if (to->first) p->nodes[to->last].next = more.first;
  else to->first = more.first;
  to->last = more.last;
  to->size += more.size;
}

// adopt gives child the name and the field that it has at its position in a production.
static void adopt(parser *p, frame *child, uint16_t production, unsigned position) {
  const language *l = p->language;
  uint16_t alias = l->production_aliases[production * l->alias_row + position];
  if (alias && child->visible) p->nodes[child->nodes.first].symbol = alias;
  else if (alias) make_visible(p, child, alias);

  const field_entry *e = l->field_entries + l->production_fields[production].first;
  for (unsigned left = l->production_fields[production].count; left > 0; left--, e++) {
    if (e->inherited || e->child != position) continue;
    for (uint32_t n = child->nodes.first; n; n = p->nodes[n].next)
      if (!p->nodes[n].field) p->nodes[n].field = e->field;
  }
}

static void reduce(parser *p, const action *a, bool ends_extra) {
  uint32_t last = p->top; // attributes after the last child stay outside the node
  while (a->reduce.children > 0 && p->stack[last].extra) last--;
  uint32_t first = last + 1;
  for (unsigned left = a->reduce.children; left > 0;) left -= !p->stack[--first].extra;

  uint16_t below = p->stack[first - 1].state;
  frame parent = {.end = p->stack[last].end, .state = look_up(p->language, below, a->reduce.symbol)};
  parent.start = first <= last ? p->stack[first].start : parent.end;
  parent.extra = ends_extra && parent.state == below;
  for (uint32_t i = first, position = 0; i <= last; i++) {
    if (a->reduce.production && !p->stack[i].extra) adopt(p, &p->stack[i], a->reduce.production, position++);
    append(p, &parent.nodes, p->stack[i].nodes);
  }
  if (p->language->symbol_traits[a->reduce.symbol].visible) make_visible(p, &parent, a->reduce.symbol);

  uint32_t top = p->top;
  p->top = first - 1;
  push(p, parent);
  for (uint32_t i = last + 1; i <= top; i++) {
    p->stack[i].state = parent.state;
    push(p, p->stack[i]);
  }
}

// run reports whether the whole text is a program. The stack then holds it.
static bool run(parser *p) {
  const language *l = p->language;
  for (;;) {
    uint16_t state = p->stack[p->top].state;
    if (l->modes[state].lexer == NO_LEXER) {
      reduce(p, &l->actions[look_up(l, state, END_OF_TEXT) + 1], true);
      continue;
    }
    uint16_t token = next_token(p, state, p->stack[p->top].end);
    const action *a;
    while ((a = action_for(p, p->stack[p->top].state, token)) && a->type == REDUCE) reduce(p, a, false);
    if (!a || a->type != SHIFT) return a && a->type == ACCEPT;

    frame leaf = {.start = p->token_start, .end = p->token_end, .extra = a->shift.extra};
    leaf.state = leaf.extra ? p->stack[p->top].state : a->shift.state;
    if (l->symbol_traits[token].visible) make_visible(p, &leaf, token);
    push(p, leaf);
  }
}

// flatten writes out the root's descendants in preorder.
static flat_tree flatten(parser *p) {
  row all = {0};
  for (uint32_t i = 1; i <= p->top; i++) {
    frame f = p->stack[i];
    if (f.extra) append(p, &all, f.nodes);
    else
      for (uint32_t n = p->nodes[f.nodes.first].first_child, next; n; n = next) {
        next = p->nodes[n].next;
        append(p, &all, (row){n, n, p->nodes[n].size});
      }
  }
  flat_tree out = {.nodes = resize(NULL, (all.size + 1) * sizeof(flat_node))};
  uint32_t *resume = resize(NULL, (all.size + 1) * sizeof(uint32_t)); // the next sibling of each ancestor
  for (uint32_t n = all.first, depth = 0; n || depth > 0;) {
    if (!n) {
      n = resume[--depth];
      continue;
    }
    tree_node t = p->nodes[n];
    out.nodes[out.count++] = (flat_node){t.start, t.end, t.size, p->grammar->kind[t.symbol], p->grammar->field[t.field]};
    resume[depth++] = t.next;
    if (depth > out.depth) out.depth = depth;
    n = t.first_child;
  }
  free(resume);
  return out;
}

flat_tree ocheck_parse(const grammar *g, const char *text, uint32_t length) {
  if (recent_language != g->language) memset(recent, 0, sizeof recent);
  recent_language = g->language;
  parser p = {
      .reader = {0, 0, advance, mark_end, column, at_range_start, at_end},
      .text = text, .length = length, .scanner = g->language->scanner.create(),
      .grammar = g, .language = g->language,
      .stack_room = 64, .node_count = 1, .node_room = 16 + length,
  };
  p.stack = resize(NULL, p.stack_room * sizeof(frame));
  p.nodes = resize(NULL, p.node_room * sizeof(tree_node));
  p.stack[0] = (frame){.state = FIRST_STATE};
  flat_tree out = run(&p) ? flatten(&p) : (flat_tree){.read = p.stack[p.top].end, .conflict = p.conflict};
  g->language->scanner.destroy(p.scanner);
  free(p.stack);
  free(p.nodes);
  return out;
}
