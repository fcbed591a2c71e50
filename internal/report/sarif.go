package report

import (
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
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
	ShortDescription sarifText `json:"shortDescription"`
	Help             sarifText `json:"help"`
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
		rules = append(rules, sarifRule{
			ID:               rule.ID,
			ShortDescription: sarifText{rule.Summary},
			Help:             sarifText{strings.TrimSpace(rule.Summary + "\n\n" + rule.Doc)},
		})
	}
	run := sarifRun{ColumnKind: "unicodeCodePoints", Results: []sarifResult{}}
	run.Tool.Driver = sarifDriver{Name: "annolint", Version: r.Version, Rules: rules}
	// In a SARIF message, braces would be placeholders and "[text](target)" a link.
	plain := strings.NewReplacer("{", "{{", "}", "}}")
	unlinked := strings.NewReplacer("[", `\[`, "]", `\]`)
	prints := r.fingerprints()
	for i, f := range r.Findings() {
		message := plain.Replace(f.fullMessage())
		if strings.Contains(message, "](") {
			message = unlinked.Replace(message)
		}
		result := sarifResult{
			RuleID:       f.Rule,
			RuleIndex:    slices.IndexFunc(rules, func(rule sarifRule) bool { return rule.ID == f.Rule }),
			Level:        f.Severity,
			Message:      sarifText{message},
			Fingerprints: map[string]string{"annolint/v1": prints[i]},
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
