package ui

import (
	"context"
	"io"
	"strings"

	"github.com/a-h/templ"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// markdown has no parser for HTML, so a tag that somebody types stays text.
var markdown = goldmark.New(
	goldmark.WithParser(parser.NewParser(
		parser.WithBlockParsers(
			util.Prioritized(parser.NewListParser(), 300),
			util.Prioritized(parser.NewListItemParser(), 400),
			util.Prioritized(parser.NewATXHeadingParser(), 600),
			util.Prioritized(parser.NewParagraphParser(), 1000),
		),
		parser.WithInlineParsers(
			util.Prioritized(parser.NewLinkParser(), 200),
			util.Prioritized(parser.NewEmphasisParser(), 500),
			util.Prioritized(extension.NewLinkifyParser(), 999),
		),
		parser.WithASTTransformers(util.Prioritized(fitToPage{}, 100)),
	)),
	goldmark.WithRendererOptions(html.WithHardWraps()),
)

// fitToPage keeps headings under the page's own, and makes links of pictures, which the page could not load.
type fitToPage struct{}

func (fitToPage) Transform(document *ast.Document, _ text.Reader, _ parser.Context) {
	var pictures []*ast.Image
	walk(document, func(node ast.Node) {
		switch node := node.(type) {
		case *ast.Heading:
			node.Level = 2
		case *ast.Image:
			pictures = append(pictures, node)
		}
	})
	for _, picture := range pictures {
		link := ast.NewLink()
		link.Destination = picture.Destination
		for picture.HasChildren() {
			link.AppendChild(link, picture.FirstChild())
		}
		picture.Parent().ReplaceChild(picture.Parent(), picture, link)
	}
}

func walk(root ast.Node, visit func(ast.Node)) {
	_ = ast.Walk(root, func(node ast.Node, isEntering bool) (ast.WalkStatus, error) { // Only visit could fail, and it cannot.
		if isEntering {
			visit(node)
		}
		return ast.WalkContinue, nil
	})
}

// Formatted draws text from staff, which may have Markdown's headings, lists, links and emphasis.
func Formatted(source string) templ.Component {
	return templ.ComponentFunc(func(_ context.Context, w io.Writer) error { return markdown.Convert([]byte(source), w) })
}

const excerptLength = 200

// Excerpt is the start of formatted text, as one plain line.
func Excerpt(source string) string {
	var plain strings.Builder
	bytes := []byte(source)
	walk(markdown.Parser().Parse(text.NewReader(bytes)), func(node ast.Node) {
		words, isText := node.(*ast.Text)
		if isText {
			plain.Write(words.Value(bytes))
		}
		if node.Type() == ast.TypeBlock || isText && words.SoftLineBreak() {
			plain.WriteByte(' ')
		}
	})
	letters := []rune(strings.Join(strings.Fields(plain.String()), " "))
	if len(letters) > excerptLength {
		return string(letters[:excerptLength]) + "…"
	}
	return string(letters)
}
