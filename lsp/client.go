package lsp

import (
	"slices"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"ocheck/lint"
)

// initializeParams holds the capabilities that matter here. glsp's type lacks the
// encodings, which came with version 3.17, and would refuse a client over any other field.
type initializeParams struct {
	Capabilities struct {
		General struct{ PositionEncodings []encoding }
		// OffsetEncoding is how clients asked before 3.17.
		OffsetEncoding []encoding
		Workspace      struct {
			DidChangeWatchedFiles struct{ DynamicRegistration bool }
		}
		TextDocument struct {
			Hover struct{ ContentFormat []protocol.MarkupKind }
		}
	}
}

// client is what the editor can do.
type client struct {
	encoding encoding
	// plainText says that it shows no Markdown.
	plainText bool
	// watches says that it can be asked to report changes on disk.
	watches bool
}

func (p initializeParams) client() client {
	can := p.Capabilities
	formats := can.TextDocument.Hover.ContentFormat
	c := client{
		encoding:  utf16Units,
		plainText: len(formats) > 0 && !slices.Contains(formats, protocol.MarkupKindMarkdown),
		watches:   can.Workspace.DidChangeWatchedFiles.DynamicRegistration,
	}
	for _, e := range slices.Concat(can.General.PositionEncodings, can.OffsetEncoding) {
		if e == utf8Units || e == utf16Units || e == codePoints {
			c.encoding = e
			break
		}
	}
	return c
}

type capabilities struct {
	protocol.ServerCapabilities
	PositionEncoding encoding `json:"positionEncoding"`
}

type initializeResult struct {
	Capabilities   capabilities                        `json:"capabilities"`
	ServerInfo     protocol.InitializeResultServerInfo `json:"serverInfo"`
	OffsetEncoding encoding                            `json:"offsetEncoding"`
}

// greeting answers initialize.
func (c client) greeting() initializeResult {
	can := protocol.ServerCapabilities{
		// Whole texts cannot drift apart from the editor's, whatever it makes of encodings.
		TextDocumentSync: protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindFull), Save: true},
		HoverProvider:    true,
		CodeActionProvider: protocol.CodeActionOptions{
			CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix, protocol.CodeActionKindRefactorRewrite},
		},
	}
	return initializeResult{
		Capabilities:   capabilities{can, c.encoding},
		ServerInfo:     protocol.InitializeResultServerInfo{Name: "ocheck", Version: new(lint.Version())},
		OffsetEncoding: c.encoding,
	}
}
