package syntax

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// This file writes an interface for the module that a lexer or parser generator makes. It tells
// the names only: a type or a signature that is not written in the source is one that nothing declares.
const (
	unknownType    = "unknown_to_ocheck"
	includeUnknown = "include Unknown_to_ocheck\n"
)

// LexerInterface returns the text of an interface for what ocamllex makes of source:
// its rules, and what its header and trailer define.
func LexerInterface(source []byte) []byte {
	var out bytes.Buffer
	tokens := lex(source).tokens
	inRules := false
	for i := 0; i < len(tokens); i++ {
		switch t := tokens[i]; {
		case t.kind == TokLBrace:
			end := closingBrace(tokens, i)
			if end < 0 {
				return []byte(includeUnknown)
			}
			// A trailer follows the last rule's last action.
			if i == 0 || inRules && end == len(tokens)-1 && tokens[i-1].kind == TokRBrace {
				declareDefinitions(&out, source[t.end:tokens[end].start])
			}
			i = end
		case kindAt(tokens, i+1) != ValueName:
		case inRules && t.kind == TokAnd, !inRules && string(source[t.start:t.end]) == "rule":
			inRules = true
			fmt.Fprintf(&out, "val %s : %s\n", source[tokens[i+1].start:tokens[i+1].end], unknownType)
		}
	}
	if !inRules {
		out.WriteString(includeUnknown)
	}
	return out.Bytes()
}

// closingBrace is the index of the token that closes the brace at open, or -1.
func closingBrace(tokens []token, open int) int {
	depth := 0
	for i := open; i < len(tokens); i++ {
		switch tokens[i].kind {
		case TokLBrace, TokQuotedExtension, TokQuotedItemExtension:
			depth++
		case TokRBrace, quotedPayload:
			if depth--; depth == 0 {
				return i
			}
		default:
		}
	}
	return -1
}

// declareDefinitions writes a declaration for each item of code.
func declareDefinitions(out *bytes.Buffer, code []byte) {
	tree, err := Parse(Text{Bytes: code}, Implementation)
	if err != nil {
		out.WriteString(includeUnknown)
		return
	}
	for item := range tree.Root().Named() {
		isPlain := item.First().Next().Kind() != TokPercent
		switch k := item.Kind(); {
		case k == ExpressionItem || k == FloatingAttribute:
		case isPlain && k == ValueDefinition:
			declareValues(out, item)
		case isPlain && k == ModuleDefinition:
			for binding := range item.Named() {
				fmt.Fprintf(out, "module %s : Unknown_to_ocheck\n", binding.Field(AsName).Bytes())
			}
		case isPlain && (k == TypeDefinition || k == ExceptionDefinition || k == External || k == ModuleTypeDefinition),
			k == OpenModule && item.FirstNamed().Kind() == ModulePath:
			if bytes.Contains(item.Bytes(), []byte("[@@deriving")) {
				out.WriteString(includeUnknown)
			}
			fmt.Fprintf(out, "%s\n", item.Bytes())
		default:
			out.WriteString(includeUnknown)
		}
	}
}

func declareValues(out *bytes.Buffer, definition Node) {
	for binding := range definition.Named() {
		for n := range binding.FirstNamed().Descendants() {
			// A field's name may or may not be bound. One name too many only hides another.
			if k := n.Kind(); (k == ValueName || k == ValuePattern || k == ParenthesizedOperator || k == FieldName) && n.Text() != "_" {
				fmt.Fprintf(out, "val %s : %s\n", n.Bytes(), unknownType)
			}
		}
	}
}

// grammarWord matches the next thing in the declarations of an .mly file.
var grammarWord = regexp.MustCompile(`(?s)%\{.*?%\}|/\*.*?\*/|\(\*.*?\*\)|//[^\n]*|"(?:\\.|[^"\\])*"|\[@[^\]]*\]|<(?:->|\[>|[^>])*>|%%|%?[\pL_][\pL\d_']*`)

// ParserInterface returns the text of an interface for what ocamlyacc or Menhir makes of
// source: the type of its tokens, its start symbols, and the names that Menhir may add.
func ParserInterface(source []byte) []byte {
	var tokens, starts []string
	directive, argument := "", ""
	for _, found := range grammarWord.FindAll(source, -1) {
		word := string(found)
		if word == "%%" {
			break
		}
		switch first := word[0]; {
		case word == "%parameter": // the module is a functor
			return []byte(includeUnknown)
		case first == '%':
			directive, argument = word, ""
		case first == '<':
			argument = " of (" + word[1:len(word)-1] + ")"
		case strings.IndexByte(`/("[`, first) >= 0:
		case directive == "%token":
			tokens = append(tokens, "| "+word+argument+"\n")
		case directive == "%start":
			starts = append(starts, "val "+word+" : "+unknownType+"\n")
		}
	}
	// Without both, the grammar is spread over several files.
	if tokens == nil || starts == nil {
		return []byte(includeUnknown)
	}
	menhir := []string{"exception Error\n", "module MenhirInterpreter : Unknown_to_ocheck\n", "module Incremental : Unknown_to_ocheck\n"}
	return []byte(strings.Join(slices.Concat([]string{"type token =\n"}, tokens, menhir, starts), ""))
}
