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
    if (letter == '.')
        return 0;
    if (letter == 'X')
        return sgc_card_parameters(card) - 1;
    return strchr("EG", letter) ? 5 : 3;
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
        return sgc_deck_blame(s->deck, card, error);
    const extent *inner = &s->extents[callee];
    if (inner->stage == OPEN) {
        sgc_error_set(error, "the subcircuit contains itself");
        return sgc_deck_blame(s->deck, card, error);
    }
    if (depth + 1 + inner->height > SGC_DEEPEST_SUBCIRCUIT) {
        sgc_error_set(error, "subcircuits are more than %d deep", SGC_DEEPEST_SUBCIRCUIT);
        return sgc_deck_blame(s->deck, card, error);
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
        return sgc_deck_blame(s->deck, card, error);
    if (letter == 'X' && !add_instance(s, index, depth, card, error))
        return false;
    extent *total = &s->extents[index];
    if (!note_nodes(s->deck, card, 1, end_of_nodes(card), seen, &total->nodes, error))
        return false;
    total->words += card->count;
    if (total->nodes > SGC_MOST_NODES)
        sgc_error_set(error, TOO_MANY_NODES);
    else if (++total->elements > SGC_MOST_ELEMENTS)
        sgc_error_set(error, "the circuit has more than 5,000,000 elements");
    else if (total->words > SGC_MOST_WORDS)
        sgc_error_set(error, "with its subcircuits written out, the circuit has more than 50,000,000 words");
    else
        return true;
    return sgc_deck_blame(s->deck, card, error);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool measure(const survey *s, int index, int depth, sgc_error *error)
{
    const sgc_subcircuit *subcircuit = &s->deck->subcircuits[index];
    sgc_symbols seen = {0};
    size_t ports = 0;
    s->extents[index].stage = OPEN;
    s->extents[index].words = subcircuit->header.count;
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
            return sgc_deck_blame(deck, card, error);
        }
    }
    return true;
}
