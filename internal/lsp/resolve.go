package lsp

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"

	"github.com/sourcegraph/jsonrpc2"
	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/annolint/annolint/php"
)

// offer says which conversion an action stands for. Its edit is worked out again if the editor resolves it,
// since the other files may have changed by then, and one that is not open has no version to tell.
type offer struct {
	URI string `json:"uri"`
	// Digest is that of the text in which Offset counts.
	Digest string       `json:"digest"`
	Offset int          `json:"offset"`
	From   php.Spelling `json:"from"`
}

func digestOf(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:])
}

func (s *server) resolveAction(call *glsp.Context, action *protocol.CodeAction) (*protocol.CodeAction, error) {
	if action.Data == nil {
		return action, nil
	}
	var params struct {
		Data offer `json:"data"`
	}
	if err := json.Unmarshal(call.Params, &params); err != nil {
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: "annolint did not offer this action"}
	}
	offered := params.Data
	documents := s.openDocuments()
	path := pathOf(offered.URI)
	open, isOpen := documents[path]
	if !isOpen || digestOf(open.text) != offered.Digest {
		return nil, &jsonrpc2.Error{Code: codeContentModified, Message: "the file has changed; pick the action again"}
	}
	reason := "nothing here is to be converted"
	s.inProject(path, documents, func(opened Project) error {
		offset := min(max(offered.Offset, 0), len(open.text))
		if a := firstIn(offered.From, metadataAt(opened.Scope(), path, offset)); a != nil {
			*action, reason = s.conversionOf(opened, documents, a)
		}
		return nil
	})
	if reason != "" {
		return nil, &jsonrpc2.Error{Code: codeRequestFailed, Message: reason}
	}
	return action, nil
}
