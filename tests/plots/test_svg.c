#include "support/support.h"

#include "1_base/draft.h"
#include "svg.h"

START_TEST(tooltips_and_empty_groups_go)
{
    char svg[] = "<svg><title>Gnuplot</title>\n<g fill='a'>\n</g>\n<g fill='b'><text>&lt;g a></text></g></svg>";
    size_t length = sgc_tidy_svg(svg);
    ck_assert_str_eq(svg, "<svg><g fill='b'><text>&lt;g a></text></g></svg>");
    ck_assert_uint_eq(length, strlen(svg));
}
END_TEST

START_TEST(embedding_renames_identifiers_in_tags_only)
{
    sgc_draft html;
    ASSERT_OK(sgc_draft_open(&html, &error));
    sgc_embed_svg(html.stream,
                  "<?xml?>\n<svg\n viewBox=\"0 0 9 4\"\n xmlns=\"n\"\n><path id='p'/><use xlink:href='#p'/>"
                  "<text>a id='q' url(#q)</text></svg>",
                  "\"x\" <y>", 7);
    char *text = sgc_draft_finish(&html, &error);
    ck_assert_str_eq(text, "<svg viewBox=\"0 0 9 4\" role=\"img\" aria-label=\"&quot;x&quot; &lt;y&gt;\">"
                           "<path id='f7-p'/><use xlink:href='#f7-p'/><text>a id='q' url(#q)</text></svg>");
    free(text);
}
END_TEST

SUITE(tooltips_and_empty_groups_go, embedding_renames_identifiers_in_tags_only)
