package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	linkTarget  = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	headingText = regexp.MustCompile(`(?m)^#+ (.*)`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

// TestLinksInTheManual checks that every relative link names a file, and that
// every anchor names a heading there.
func TestLinksInTheManual(t *testing.T) {
	for _, page := range pagesOfTheManual(t) {
		for _, link := range linkTarget.FindAllStringSubmatch(proseOf(t, page), -1) {
			if strings.Contains(link[1], "://") {
				continue
			}
			file, anchor, _ := strings.Cut(link[1], "#")
			target := page
			if file != "" {
				target = filepath.Join(filepath.Dir(page), file)
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s links to %s: %v", filepath.Base(page), link[1], err)
			} else if anchor != "" && !slices.Contains(anchorsOf(t, target), anchor) {
				t.Errorf("%s links to %s, which has no such heading", filepath.Base(page), link[1])
			}
		}
	}
}

// proseOf returns a page without its fenced blocks.
func proseOf(t *testing.T, path string) string {
	t.Helper()
	return fence.ReplaceAllString(readPage(t, path), "")
}

// anchorsOf returns the anchors that GitHub gives the headings of a page.
func anchorsOf(t *testing.T, path string) []string {
	t.Helper()
	var anchors []string
	for _, heading := range headingText.FindAllStringSubmatch(proseOf(t, path), -1) {
		words := notInAnchor.ReplaceAllString(strings.ToLower(heading[1]), "")
		anchors = append(anchors, strings.ReplaceAll(words, " ", "-"))
	}
	return anchors
}
