package report

import (
	"cmp"
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

type sarifLog struct {
	Schema  string     `json:"$schema"`
	Version string     `json:"version"`
	Runs    []sarifRun `json:"runs"`
}

type sarifRun struct {
	Tool struct {
		Driver sarifDriver `json:"driver"`
	} `json:"tool"`
	ColumnKind string        `json:"columnKind"`
	Results    []sarifResult `json:"results"`
}

type sarifDriver struct {
	Name    string      `json:"name"`
	Version string      `json:"version"`
	Rules   []sarifRule `json:"rules"`
}

type sarifText struct {
	Text string `json:"text"`
}

type sarifRule struct {
	ID               string    `json:"id"`
	Name             string    `json:"name"`
	ShortDescription sarifText `json:"shortDescription"`
	FullDescription  sarifText `json:"fullDescription"`
	Help             sarifHelp `json:"help"`
	Configuration    struct {
		Level string `json:"level"`
	} `json:"defaultConfiguration"`
}

type sarifHelp struct {
	Text     string `json:"text"`
	Markdown string `json:"markdown"`
}

// longestDescription is GitHub's limit, in characters.
const longestDescription = 1024

func describeRule(rule *lint.Rule) sarifRule {
	summary := cmp.Or(rule.Summary, rule.ID)
	opening, _, _ := strings.Cut(strings.TrimSpace(rule.Doc), "\n\n")
	page := strings.TrimSpace(summary + "\n\n" + rule.Doc)
	described := sarifRule{
		ID:               rule.ID,
		Name:             rule.ID,
		ShortDescription: description(summary),
		FullDescription:  description(summary),
		Help:             sarifHelp{Text: page, Markdown: page},
	}
	// A first paragraph that goes on in a list does not stand alone.
	if strings.HasSuffix(opening, ".") {
		described.FullDescription = description(opening)
	}
	described.Configuration.Level = rule.Severity.String()
	return described
}

func description(text string) sarifText {
	letters := []rune(text)
	return sarifText{string(letters[:min(len(letters), longestDescription)])}
}

type sarifResult struct {
	RuleID       string            `json:"ruleId"`
	RuleIndex    int               `json:"ruleIndex"`
	Level        string            `json:"level"`
	Message      sarifText         `json:"message"`
	Locations    [1]sarifLocation  `json:"locations"`
	Fingerprints map[string]string `json:"partialFingerprints"`
}

type sarifLocation struct {
	Physical struct {
		Artifact struct {
			URI string `json:"uri"`
		} `json:"artifactLocation"`
		Region sarifRegion `json:"region"`
	} `json:"physicalLocation"`
}

type sarifRegion struct {
	StartLine   int `json:"startLine"`
	StartColumn int `json:"startColumn"`
	EndLine     int `json:"endLine"`
	EndColumn   int `json:"endColumn"`
}

func (r *Report) sarif(out io.Writer) error {
	rules := []sarifRule{}
	for _, rule := range r.Rules {
		rules = append(rules, describeRule(rule))
	}
	run := sarifRun{ColumnKind: "unicodeCodePoints", Results: []sarifResult{}}
	run.Tool.Driver = sarifDriver{Name: "annolint", Version: r.Version, Rules: rules}
	// In a SARIF message, braces would be placeholders and "[text](target)" a link.
	plain := strings.NewReplacer("{", "{{", "}", "}}")
	unlinked := strings.NewReplacer("[", `\[`, "]", `\]`)
	prints := r.fingerprints()
	hashesByFile := map[*php.File][]string{}
	for i, f := range r.Findings() {
		file := r.Diagnostics[i].File
		if hashesByFile[file] == nil {
			hashesByFile[file] = lineHashes(file.Source)
		}
		hashes := hashesByFile[file]
		message := plain.Replace(f.fullMessage())
		if strings.Contains(message, "](") {
			message = unlinked.Replace(message)
		}
		result := sarifResult{
			RuleID:    f.Rule,
			RuleIndex: slices.IndexFunc(rules, func(rule sarifRule) bool { return rule.ID == f.Rule }),
			Level:     f.Severity,
			Message:   sarifText{message},
			Fingerprints: map[string]string{
				"annolint/v1":             prints[i],
				"primaryLocationLineHash": hashes[min(f.Line, len(hashes))-1],
			},
		}
		result.Locations[0].Physical.Artifact.URI = uriOf(f.Path)
		result.Locations[0].Physical.Region = sarifRegion{f.Line, f.Column, f.EndLine, f.EndColumn}
		run.Results = append(run.Results, result)
	}
	return JSON(out, sarifLog{
		Schema:  "https://json.schemastore.org/sarif-2.1.0.json",
		Version: "2.1.0",
		Runs:    []sarifRun{run},
	})
}

func uriOf(path string) string {
	if filepath.IsAbs(filepath.FromSlash(path)) {
		return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(path, "/")}).String()
	}
	return (&url.URL{Path: path}).String()
}
