package trace

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// The preamble needs only what every LaTeX installation has.
const latexPreamble = `\documentclass[10pt]{article}
\usepackage[%smargin=16mm]{geometry}
\usepackage{amssymb,array,color,longtable}
\definecolor{redex}{rgb}{0.72,0.1,0.1}
\definecolor{aside}{gray}{0.38}
\newcommand{\redex}[1]{\textcolor{redex}{\underline{\vphantom{$[$}#1}}}
\setlength{\parindent}{0pt}
\renewcommand{\arraystretch}{1.2}
\linespread{1.15}
\pagestyle{empty}
\begin{document}
`

// WriteLaTeX writes the derivation as a document for pdflatex.
func (d *Derivation) WriteLaTeX(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, latexPreamble, "landscape,")
	fmt.Fprintln(out, `\begin{longtable}{@{}r>{\raggedright}p{0.76\linewidth}>{\raggedright\arraybackslash\small}p{0.18\linewidth}@{}}`)
	for _, l := range d.lines() {
		if l.heading != "" {
			fmt.Fprintf(out, "\\multicolumn{3}{@{}l}{\\rule{0pt}{3.5ex}\\textbf{%s}} \\\\*\n", l.heading)
		}
		term, note := latexTerm(l.term), latexText(l.note, Prose)
		if l.step != nil {
			caption := l.step.Rule // a member would not fit in the margin
			if l.step.Kind == Split {
				caption = l.step.caption(d.Tree)
			}
			note = fmt.Sprintf("%d. %s", l.step.Number, latexText(caption, Prose))
		}
		if l.lead == "where" {
			l.lead, term = "", `\quad\textcolor{aside}{where `+term+`}`
		}
		lead := map[string]string{"⇒": `$\Rightarrow$`, "⇒*": `$\Rightarrow^*$`, "=": `$=$`, "∪": `$\cup$`}[l.lead]
		fmt.Fprintf(out, "%s & %s & %s \\\\\n", lead, term, note)
	}
	fmt.Fprintf(out, "\\end{longtable}\n\\raggedright\\textbf{%s:} %s\n\\end{document}\n", d.conclusion(), latexTerm(Term{{Text: d.Value, Style: Syntax}}))
	return out.Flush()
}

// latexTerm sets a term a word at a time, so that a line may break at any space.
func latexTerm(t Term) string {
	var out, word strings.Builder
	marked := false
	flush := func() {
		if marked && word.Len() > 0 {
			out.WriteString(`\redex{` + word.String() + `}`)
		} else {
			out.WriteString(word.String())
		}
		word.Reset()
	}
	for _, p := range t {
		if p.Marked != marked {
			flush()
			marked = p.Marked
		}
		for text := range strings.SplitAfterSeq(p.Text, " ") {
			if word.WriteString(latexText(text, p.Style)); strings.HasSuffix(text, " ") {
				flush()
				out.WriteString("\\allowbreak%\n")
			}
		}
	}
	flush()
	return out.String()
}

// latexText sets any text in one style. No character in it can act as a command.
func latexText(text string, style Style) string {
	if text == "" {
		return ""
	}
	if style == Function {
		return `$\mathcal{` + text + `}$`
	}
	var out strings.Builder
	runes := []rune(text)
	for i := 0; i < len(runes); i++ {
		r := runes[i]
		switch math := latexMath(r); {
		case '₀' <= r && r <= '₉':
			out.WriteString(`$_{`)
			for ; i < len(runes) && '₀' <= runes[i] && runes[i] <= '₉'; i++ {
				out.WriteRune(runes[i] - '₀' + '0')
			}
			out.WriteString(`}$`)
			i--
		case math != "":
			out.WriteString(`{$` + math + `$}`)
		case r == ' ':
			out.WriteString(`\ `)
		case r < unicode.MaxASCII && unicode.IsLetter(r) && style == Plain:
			out.WriteString(`{$` + string(r) + `$}`)
		case r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)) || strings.ContainsRune("(),./:;=+*@", r):
			out.WriteRune(r)
		case r == '\'':
			out.WriteString(`\texttt{\char13}`) // the upright quote
		case strings.ContainsRune("[]!?-", r): // in braces, so that they form no ligature
			out.WriteString(`{` + string(r) + `}`)
		case style != Syntax && strings.ContainsRune("{}<>|", r):
			out.WriteString(`{$` + strings.NewReplacer("{", `\{`, "}", `\}`).Replace(string(r)) + `$}`)
		case ' ' < r && r < unicode.MaxASCII:
			fmt.Fprintf(&out, `\texttt{\char%d}`, r)
		default:
			out.WriteString(latexLetter(r))
		}
	}
	switch style {
	case Syntax:
		return `\texttt{` + out.String() + `}`
	case Operation:
		return `\textbf{` + out.String() + `}`
	}
	return out.String()
}

// latexLetter sets an accented Latin letter. Anything else, which pdflatex may have
// no glyph for, is written as the language's own escape.
func latexLetter(r rune) string {
	if r == 'ß' {
		return `{\ss}`
	}
	if parts := []rune(norm.NFD.String(string(r))); len(parts) == 2 && parts[0] < unicode.MaxASCII && unicode.IsLetter(parts[0]) {
		accents := map[rune]string{'\u0300': "`", '\u0301': "'", '\u0302': "^", '\u0303': "~", '\u0308': `"`, '\u030c': "v", '\u0327': "c"}
		if accent, ok := accents[parts[1]]; ok {
			return `\` + accent + `{` + string(parts[0]) + `}`
		}
	}
	return fmt.Sprintf(`\texttt{\char92u\char123{%x}\char125}`, r)
}

func latexMath(r rune) string {
	const (
		symbols  = "⟦⟧⟨⟩λρφτ⊥∪∈≠≤≥⊑⇒…⋯⁺′ₙ§"
		commands = `[\![ ]\!] \langle \rangle \lambda \rho \phi \tau \bot \cup \in \neq \leq \geq \sqsubseteq \Rightarrow \ldots \cdots ^+ ' _n \S`
	)
	if i := strings.IndexRune(symbols, r); i >= 0 {
		return strings.Fields(commands)[len([]rune(symbols[:i]))]
	}
	return ""
}
