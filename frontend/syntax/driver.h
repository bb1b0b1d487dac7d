#include "language.h"

// One node of a tree in preorder. The Go type node has the same layout.
typedef struct {
  uint32_t start, end;
  uint32_t size; // nodes in the subtree, this one included
  uint16_t kind;
  uint8_t field;
} flat_node;

// A grammar, and how to translate its symbols and fields.
typedef struct {
  const language *language;
  uint16_t kind[1024];
  bool leaf[1024]; // its children are left out
  uint8_t field[32];
} grammar;

typedef struct {
  flat_node *nodes; // NULL if the text does not parse; the caller frees it
  uint32_t count, depth;
  uint32_t read; // the length of the tokens that were taken before an error
  bool conflict; // the table gave a choice of actions there, so it is not one that this driver can run
} flat_tree;

// Parses ASCII text in which every name has one letter. The tree has no root: it is a row of items.
flat_tree ocheck_parse(const grammar *, const char *text, uint32_t length);
