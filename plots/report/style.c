#include "report/style.h"

static const char text[] =
    "body { font: 15px/1.4 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 1200px;\n"
    "       margin: 1em auto 3em; padding: 0 1em; overflow-wrap: break-word }\n"
    "figure, main p { max-width: 900px }\n"
    "h1 { font-size: 1.5em; margin: 0 } h2 { font-size: 1.2em; margin: 1.4em 0 .4em }\n"
    "h3 { font-size: 1.05em; margin: 1.5em 0 .4em } h4 { margin: 1em 0 .3em }\n"
    "h1, h2, h3, h4, summary { break-after: avoid }\n"
    "a { color: #005a8f } code, pre { font-size: 13px; overflow-wrap: anywhere }\n"
    "pre { background: #f4f4f4; padding: .7em; white-space: pre-wrap }\n"
    "figcaption, .quiet { color: #4d4d4d; font-size: 13px } header .quiet { margin: .2em 0 }\n"
    ".table { overflow-x: auto; margin: .6em 0 1em } table { border-collapse: collapse; min-width: 100% }\n"
    "th, td { text-align: left; vertical-align: top; padding: .2em .6em; border-bottom: 1px solid #e2e2e2 }\n"
    "th { background: #f4f4f4 } .number { text-align: right; font-variant-numeric: tabular-nums }\n"
    "td:nth-child(5):not(.number) { min-width: 12em }\n"
    "tr, li, figure { break-inside: avoid } figure { margin: 1.2em 0 }\n"
    ".plot { overflow-x: auto } svg { display: block; width: 100% }\n"
    ".passed { color: #005a8f } .failed { color: #b02a00 } .warning { color: #855400 }\n"
    ".undecided { color: #6a3d8f } .note { color: #555 } td.passed, td.failed, td.undecided { font-weight: bold }\n"
    ".badge { font-size: 11px; font-weight: bold; border: 1px solid; border-radius: 3px; padding: 0 .4em;\n"
    "         white-space: nowrap } .badge.failed { color: #fff; background: #b02a00; border-color: #b02a00 }\n";

static const char opening[] =
    ".overall { font-size: 1.15em; margin: .6em 0; padding: .45em .8em; border-left: 6px solid; background: #f4f4f4 }\n"
    ".overall span { color: #1a1a1a }\n"
    ".keys { display: flex; flex-wrap: wrap; gap: .4em; margin: .6em 0 }\n"
    ".keys div { flex: 1 1 auto; max-width: 13em; border: 1px solid #d8d8d8; border-radius: 4px; padding: .25em .6em; "
    "min-width: 0 }\n"
    ".keys dt, .keys .of { font-size: 12px; font-weight: normal; color: #4d4d4d }\n"
    ".keys dd { margin: 0; font-weight: bold } header h3 { margin: .5em 0 -.3em }\n"
    ".opening { display: grid; grid-template-columns: minmax(0, 2fr) minmax(0, 3fr); gap: 0 2em; font-size: 14px }\n"
    ".opening > :only-child { grid-column: span 2 } .opening h2, .opening figure { margin: .5em 0 .3em }\n"
    ".opening svg { max-height: 470px } .opening .number { white-space: nowrap }\n"
    ".findings { list-style: none; margin: .4em 0; padding: 0 }\n"
    ".findings li { display: grid; grid-template-columns: 6.4em minmax(0, 1fr); place-items: baseline start;\n"
    "               padding: .25em 0; border-bottom: 1px solid #e2e2e2 } .findings span { max-width: 100% }\n"
    "nav div { break-inside: avoid } nav { columns: 17em; font-size: 14px } nav h3 { margin: 0; padding: .5em 0 .2em "
    "}\n"
    "nav ul { list-style: none; margin: 0; padding: 0 } nav li { padding: .1em 0 .1em 1em; text-indent: -1em }\n"
    ".group { border-bottom: 2px solid #ccc; margin-top: 2em; font-size: 1.35em }\n";

/* On a phone, a row's three numbers go under its name. */
static const char changes[] =
    ".changes { display: grid; grid-template-columns: minmax(0, 3fr) minmax(0, 1fr); gap: 0 1em; font-size: 14px }\n"
    "section > h2 { margin: .6em 0 .2em } section > p { margin: .2em 0 } .changes h3 { margin: .7em 0 0 }\n"
    ".changes td + td { overflow-wrap: anywhere } .trends td.number { overflow-wrap: normal }\n"
    ".trends td:first-child { width: 1% } @media (min-width: 601px) { .trends th:nth-child(2) { width: 33% } .trends "
    "th:first-child { width: 1% } }\n"
    ".versions { max-width: 820px }\n"
    "@media print, (max-width: 1000px) { .changes { display: block } }\n"
    "@media screen and (max-width: 600px) {\n"
    "  .trends table, .trends thead, .trends tbody { display: block } .trends th:nth-child(-n+2) { display: none }\n"
    "  .trends tr { display: grid; grid-template-columns: repeat(3, minmax(0, 1fr)); border-bottom: 1px solid #ccc }\n"
    "  .trends td { border: 0 } .trends td:nth-child(2) { grid-column: span 2 } }\n";

/* Some browsers leave a fold shut when a link leads into it, and all do on paper. */
static const char folds[] =
    "summary { cursor: pointer; padding: .25em 0 } .chapter { border-bottom: 1px solid #ccc }\n"
    ".chapter > summary { padding: .5em 0 } .chapter > summary h2 { display: inline; margin-right: .4em }\n"
    ":target { scroll-margin-top: 4em } details:has(:target)::details-content { content-visibility: visible }\n";

/* A figure that is shrunk to a phone cannot be read, so it keeps its size and scrolls in its own frame. */
static const char phone[] =
    "@media screen and (max-width: 800px) {\n"
    "  .opening { display: block } .opening svg { max-height: none } svg { min-width: 700px }\n"
    "  table { font-size: 13px } th, td { padding: .2em .35em } }\n"
    "@media screen and (max-width: 730px) {\n"
    "  figure::before { content: 'Swipe the figure sideways to see it all.'; font-size: 12px; color: #4d4d4d } }\n";

static const char paper[] =
    "@page { margin: 15mm; @bottom-right { content: counter(page) ' / ' counter(pages); font: 8pt sans-serif } }\n"
    "@media print {\n"
    "  body { font-size: 9.5pt; margin: 0; padding: 0; print-color-adjust: exact }\n"
    "  details::details-content { content-visibility: visible } summary { list-style: none; font-weight: bold }\n"
    "  .opening { display: block } .opening, nav { font-size: inherit } a { text-decoration: none }\n"
    "  figcaption, .quiet, code, pre { font-size: 8pt } svg { max-height: 220mm }\n"
    "  .table, .plot { overflow: visible } td { overflow-wrap: anywhere } td:first-child { min-width: 9em }\n"
    "  th, td.number, td[class] { overflow-wrap: normal } .chapter { border: 0 } }\n";

void sgc_write_style(FILE *html)
{
    fprintf(html, "<style>\n%s%s%s%s%s%s</style>\n", text, opening, changes, folds, phone, paper);
}
