/* The size that a deck would expand to. Each subcircuit is measured once, however often it is used. */
#include "4_models/circuit/deck.h"

#include <stdlib.h>
#include <string.h>

#define TOO_MANY_NODES "the circuit has more than 1,000,000 nodes"

typedef struct {
    enum { UNSEEN, OPEN, MEASURED } stage;
    size_t nodes, elements;
    size_t words; /* each instance reads its ports and parameters anew, though they add no node or element */
    int height;   /* of the subcircuits within */
} extent;

typedef struct {
    const sgc_deck *deck;
    extent *extents;
} survey;

static bool measure(const survey *s, int index, int depth, sgc_error *error);

/* A card's nodes are its words from the second up to this one. */
static size_t end_of_nodes(const sgc_card *card)
{
    char letter = sgc_card_letter(card);
    if (letter == '.' || letter == 'K')
        return 0;
    if (letter == 'X')
        return sgc_card_parameters(card) - 1;
    return strchr("EG", letter) ? 5 : 3;
}

static bool may_be_ideal(const sgc_card *card)
{
    return card->count == 6 && sgc_card_letter(card) == 'E' && sgc_card_has(card, 3, "opamp");
}

static bool has_opamp_node(const sgc_card *card, size_t first, size_t end)
{
    for (size_t i = first; i < end; i++)
        if (sgc_card_has(card, i, "opamp"))
            return true;
    return false;
}

static void mark_ideal_amplifiers(sgc_subcircuit *subcircuit)
{
    sgc_card *cards = subcircuit->cards;
    size_t first = 0;
    while (first < subcircuit->card_count && !may_be_ideal(&cards[first]))
        first++;
    if (first == subcircuit->card_count ||
        has_opamp_node(&subcircuit->header, 2, sgc_card_parameters(&subcircuit->header)))
        return;
    for (size_t i = 0; i < subcircuit->card_count; i++)
        if (has_opamp_node(&cards[i], 1, may_be_ideal(&cards[i]) ? 3 : end_of_nodes(&cards[i])))
            return;
    for (size_t i = first; i < subcircuit->card_count; i++) {
        if (!may_be_ideal(&cards[i]))
            continue;
        memmove(cards[i].words + 3, cards[i].words + 4, 3 * sizeof *cards[i].words);
        cards[i].count--;
        cards[i].ideal = true;
    }
}

void sgc_deck_mark_ideal_amplifiers(sgc_deck *deck)
{
    for (size_t i = 0; i < deck->subcircuit_count && !sgc_deck_is_global(deck, "opamp"); i++)
        mark_ideal_amplifiers(&deck->subcircuits[i]);
}

/* A long word may be an expression, which each instance evaluates anew. So it counts as several. */
static size_t weight_in_words(const sgc_card *card)
{
    size_t words = card->count;
    for (size_t i = 0; i < card->count; i++)
        words += strlen(card->words[i]) / 16;
    return words;
}

/* A K is one for each pair of its inductors. */
static size_t weight_in_elements(const sgc_card *card)
{
    size_t windings = card->count - 2;
    bool several = sgc_card_letter(card) == 'K' && card->count > 4 && windings <= SGC_MOST_WINDINGS;
    return several ? windings * (windings - 1) / 2 : 1;
}

/* Notes words first..end-1 as nodes, and counts those that are new. */
static bool note_nodes(const sgc_deck *deck, const sgc_card *card, size_t first, size_t end, sgc_symbols *seen,
                       size_t *count, sgc_error *error)
{
    size_t before = seen->count;
    for (size_t i = first; i < end && i < card->count; i++)
        if (!sgc_deck_is_global(deck, card->words[i]) && !sgc_symbols_put(seen, card->words[i], 0, error))
            return false;
    *count += seen->count - before;
    return true;
}

/* NOLINTNEXTLINE(misc-no-recursion): to SGC_DEEPEST_SUBCIRCUIT at most */
static bool add_instance(const survey *s, int index, int depth, const sgc_card *card, sgc_error *error)
{
    int callee = sgc_deck_callee(s->deck, index, card, error);
    if (callee < 0)
        return sgc_card_blame(card, error);
    const extent *inner = &s->extents[callee];
    if (inner->stage == OPEN) {
        sgc_error_set(error, "the subcircuit contains itself");
        return sgc_card_blame(card, error);
    }
    if (depth + 1 + inner->height > SGC_DEEPEST_SUBCIRCUIT) {
        sgc_error_set(error, "subcircuits are more than %d deep", SGC_DEEPEST_SUBCIRCUIT);
        return sgc_card_blame(card, error);
    }
    if (inner->stage == UNSEEN && !measure(s, callee, depth + 1, error))
        return false;
    extent *outer = &s->extents[index];
    outer->nodes += inner->nodes;
    outer->elements += inner->elements;
    outer->words += inner->words;
    if (outer->height <= inner->height)
        outer->height = inner->height + 1;
    return true;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool add_card(const survey *s, int index, int depth, const sgc_card *card, sgc_symbols *seen, sgc_error *error)
{
    char letter = sgc_card_letter(card);
    if (!sgc_card_check_kind(card, error))
        return sgc_card_blame(card, error);
    if (letter == 'X' && !add_instance(s, index, depth, card, error))
        return false;
    extent *total = &s->extents[index];
    if (!note_nodes(s->deck, card, 1, end_of_nodes(card), seen, &total->nodes, error))
        return false;
    total->words += weight_in_words(card);
    total->elements += weight_in_elements(card);
    if (total->nodes > SGC_MOST_NODES)
        sgc_error_set(error, TOO_MANY_NODES);
    else if (total->elements > SGC_MOST_ELEMENTS)
        sgc_error_set(error, "the circuit has more than 5,000,000 elements");
    else if (total->words > SGC_MOST_WORDS)
        sgc_error_set(error, "with its subcircuits written out, the circuit has more than 50,000,000 words");
    else
        return true;
    return sgc_card_blame(card, error);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool measure(const survey *s, int index, int depth, sgc_error *error)
{
    const sgc_subcircuit *subcircuit = &s->deck->subcircuits[index];
    if (subcircuit->fault)
        return SGC_FAIL(error, "%s", subcircuit->fault);
    sgc_symbols seen = {0};
    size_t ports = 0;
    s->extents[index].stage = OPEN;
    s->extents[index].words = weight_in_words(&subcircuit->header);
    bool fits =
        note_nodes(s->deck, &subcircuit->header, 2, sgc_card_parameters(&subcircuit->header), &seen, &ports, error);
    for (size_t i = 0; fits && i < subcircuit->card_count; i++)
        fits = add_card(s, index, depth, &subcircuit->cards[i], &seen, error);
    s->extents[index].stage = MEASURED;
    sgc_symbols_clear(&seen);
    return fits;
}

bool sgc_deck_survey(const sgc_deck *deck, sgc_error *error)
{
    survey s = {deck, sgc_allocate(deck->subcircuit_count, sizeof *s.extents, error)};
    bool fits = s.extents && measure(&s, 0, 0, error);
    free(s.extents);
    return fits;
}

bool sgc_deck_tally_nodes(const sgc_deck *deck, sgc_node_tally *tally, sgc_error *error)
{
    const sgc_subcircuit *circuit = deck->subcircuits;
    for (; tally->cards < circuit->card_count; tally->cards++) {
        size_t end = end_of_nodes(&circuit->cards[tally->cards]);
        tally->mentions += end ? end - 1 : 0;
    }
    /* No name is looked up until there are enough of them to pass the limit. */
    for (; tally->mentions > SGC_MOST_NODES && tally->surveyed < tally->cards; tally->surveyed++) {
        const sgc_card *card = &circuit->cards[tally->surveyed];
        size_t nodes = tally->seen.count;
        if (!note_nodes(deck, card, 1, end_of_nodes(card), &tally->seen, &nodes, error))
            return false;
        if (nodes > SGC_MOST_NODES) {
            sgc_error_set(error, TOO_MANY_NODES);
            return sgc_card_blame(card, error);
        }
    }
    return true;
}
