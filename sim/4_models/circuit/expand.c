/* From a deck to a netlist. */
#include "4_models/circuit/netlist.h"
#include "4_models/circuit/part.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    sgc_netlist *netlist;
    const sgc_deck *deck;
    sgc_named_values *values; /* NULL unless they are asked for */
} expansion;

static bool expand(expansion *x, int index, sgc_scope *scope, const sgc_card *instance, sgc_error *error);

static bool add_node(sgc_netlist *netlist, const char *name, int *node, sgc_error *error)
{
    if (netlist->node_count > SGC_MOST_NODES)
        return SGC_FAIL(error, "the circuit has more than 1,000,000 nodes");
    if (!name || !sgc_grow(&netlist->node_names, netlist->node_count, sizeof *netlist->node_names, error))
        return false;
    netlist->node_names[netlist->node_count] = name;
    *node = (int)netlist->node_count++;
    return true;
}

static bool find_node(const expansion *x, const sgc_scope *scope, const char *name, int *node, sgc_error *error)
{
    sgc_netlist *netlist = x->netlist;
    sgc_full_name full;
    if (!sgc_scope_name(scope, name, &full, error))
        return false;
    *node = sgc_symbols_find(&netlist->nodes, full.text);
    if (*node < 0 && sgc_deck_is_global(x->deck, name))
        *node = sgc_is_ground(name) ? 0 : sgc_symbols_find(&netlist->nodes, name);
    else
        name = full.text;
    return *node >= 0 ||
           add_node(netlist, sgc_symbols_put(&netlist->nodes, name, (int)netlist->node_count, error), node, error);
}

static bool add_element(sgc_netlist *netlist, sgc_element element, double copies, sgc_error *error)
{
    bool impedance = element.kind == 'R' || element.kind == 'L';
    element.value = impedance ? element.value / copies : element.value * copies;
    if (impedance && element.value == 0)
        element.kind = 'S';
    if (!isfinite(element.value) || (element.kind == 'R' && !isfinite(1 / element.value)))
        return SGC_FAIL(error, "the value is out of range");
    if (!sgc_grow(&netlist->elements, netlist->element_count, sizeof element, error))
        return false;
    netlist->elements[netlist->element_count++] = element;
    return true;
}

static sgc_element parasitic_of(const sgc_element *owner, char kind, int from, int to, double value)
{
    return (sgc_element){kind, {from, to}, value, NAN, owner->name, owner->file, owner->line, {0}};
}

/* The element itself comes first. Rser and Lser lead on to its negative node, and Rpar and Cpar lie across the whole.
 */
static bool add_with_parasitics(sgc_netlist *netlist, sgc_element element, const sgc_netlist_part *part,
                                sgc_error *error)
{
    const struct {
        char kind;
        double value;
    } series[] = {{'R', part->rser}, {'L', part->lser}}, across[] = {{'R', part->rpar}, {'C', part->cpar}};
    const int from = element.nodes[0], to = element.nodes[1];
    for (size_t i = 0; i < SGC_COUNT(series); i++) {
        if (series[i].value == 0)
            continue;
        if (!add_node(netlist, element.name, &element.nodes[1], error) ||
            !add_element(netlist, element, part->copies, error))
            return false;
        element = parasitic_of(&element, series[i].kind, element.nodes[1], to, series[i].value);
    }
    if (!add_element(netlist, element, part->copies, error))
        return false;
    for (size_t i = 0; i < SGC_COUNT(across); i++) {
        element = parasitic_of(&element, across[i].kind, from, to, across[i].value);
        if (element.value != 0 && !add_element(netlist, element, part->copies, error))
            return false;
    }
    return true;
}

static const char *claim_name(sgc_netlist *netlist, const sgc_scope *scope, const sgc_card *card, int value,
                              sgc_error *error)
{
    sgc_full_name full;
    if (!sgc_scope_name(scope, card->words[0], &full, error))
        return NULL;
    int twin = sgc_symbols_find(&netlist->names, full.text);
    if (twin < 0)
        return sgc_symbols_put(&netlist->names, full.text, value, error);
    sgc_error_set(error, "the name is already used");
    if (twin != SGC_INSTANCE)
        sgc_append_line(error, card->file, netlist->elements[twin].file, netlist->elements[twin].line);
    return NULL;
}

static bool list_value(sgc_named_values *values, const char *name, double value, char kind, sgc_error *error)
{
    if (!sgc_grow(&values->each, values->count, sizeof *values->each, error))
        return false;
    sgc_named_value *added = &values->each[values->count++];
    *added = (sgc_named_value){sgc_copy_text(name, error), value, kind};
    return added->name != NULL;
}

/* One that no part uses need not have a value, and is then listed as NAN. */
static bool list_parameters(sgc_named_values *values, const sgc_scope *scope, sgc_error *error)
{
    for (size_t i = 0; i < scope->names.capacity; i++) {
        const sgc_symbol *slot = &scope->names.slots[i];
        sgc_full_name full;
        double value;
        if (!slot->name)
            continue;
        if (!sgc_scope_value(scope, slot->name, &value, error))
            value = NAN;
        if (!sgc_scope_name(scope, slot->name, &full, error) || !list_value(values, full.text, value, 0, error))
            return false;
    }
    return true;
}

/* Puts an override in the place of an element's value, and lists the result. */
static bool settle_value(const expansion *x, const sgc_scope *scope, sgc_element *element, sgc_error *error)
{
    const char *override = sgc_overrides_take(scope->overrides, element->name);
    return (!override || sgc_scope_value(scope, override, &element->value, error)) &&
           (!x->values || list_value(x->values, element->name, element->value, element->kind, error));
}

static bool add_part(expansion *x, const sgc_scope *scope, const sgc_card *card, const sgc_card *place,
                     sgc_error *error)
{
    sgc_netlist *netlist = x->netlist;
    int index = (int)netlist->element_count;
    sgc_netlist_part part;
    sgc_element element = {.kind = sgc_card_letter(card), .file = place->file, .line = place->line};
    element.name = claim_name(netlist, scope, card, index, error);
    if (!element.name || !sgc_part_parse(&part, card, scope, error))
        return false;
    element.value = part.value;
    if (card->ideal)
        element.kind = 'O';
    else if (!settle_value(x, scope, &element, error))
        return false;
    element.initial = element.kind == 'L' ? part.initial * part.copies : part.initial;
    for (size_t i = 0; i < sgc_part_node_count(card); i++)
        if (!find_node(x, scope, card->words[1 + i], &element.nodes[i], error))
            return false;
    if (strchr("VI", element.kind))
        sgc_netlist_add_candidate(netlist, (sgc_candidate){index, part.signal, !scope->caller});
    return add_with_parasitics(netlist, element, &part, error);
}

/* The element of a name within an instance. It must be of one of the kinds. */
static bool find_element(const sgc_netlist *netlist, const sgc_scope *scope, const char *name, const char *kinds,
                         const char *what, int *element, sgc_error *error)
{
    sgc_full_name full;
    if (!sgc_scope_name(scope, name, &full, error))
        return false;
    *element = sgc_symbols_find(&netlist->names, full.text);
    return (*element >= 0 && (size_t)*element < netlist->element_count &&
            strchr(kinds, netlist->elements[*element].kind)) ||
           SGC_FAIL(error, "there is no %s %.200s", what, full.text);
}

static bool link_control(sgc_netlist *netlist, const sgc_scope *scope, const sgc_card *card, sgc_error *error)
{
    int own;
    return find_element(netlist, scope, card->words[0], "FH", "source", &own, error) &&
           find_element(netlist, scope, card->words[3], "VEHOLS", "voltage source", netlist->elements[own].sensed,
                        error);
}

static bool find_windings(const sgc_netlist *netlist, const sgc_scope *scope, const sgc_card *card, int *windings,
                          sgc_error *error)
{
    for (size_t i = 0; i + 2 < card->count; i++) {
        const char *name = card->words[1 + i];
        if (!find_element(netlist, scope, name, "LS", "inductor", &windings[i], error))
            return false;
        if (netlist->elements[windings[i]].value < 0)
            return SGC_FAIL(error, "%.100s is negative, and cannot be coupled", name);
        for (size_t k = 0; k < i; k++)
            if (windings[k] == windings[i])
                return SGC_FAIL(error, "%.100s is named twice", name);
    }
    return true;
}

/* Adds an element for each pair of the inductors. */
static bool add_coupling(const expansion *x, const sgc_scope *scope, const sgc_card *card, sgc_error *error)
{
    sgc_netlist *netlist = x->netlist;
    int windings[SGC_MOST_WINDINGS];
    if (card->count < 4 || card->count - 2 > SGC_MOST_WINDINGS)
        return SGC_FAIL(error, "2 to %d inductors and a coefficient are needed", SGC_MOST_WINDINGS);
    sgc_element element = {.kind = 'K', .initial = NAN, .file = card->file, .line = card->line};
    if (!find_windings(netlist, scope, card, windings, error))
        return false;
    element.name = claim_name(netlist, scope, card, (int)netlist->element_count, error);
    if (!element.name || !sgc_scope_value(scope, card->words[card->count - 1], &element.value, error) ||
        !settle_value(x, scope, &element, error))
        return false;
    if (fabs(element.value) > 1)
        return SGC_FAIL(error, "the coefficient must be from -1 to 1");
    for (size_t i = 1; i + 2 < card->count; i++) {
        for (size_t k = 0; k < i; k++) {
            element.sensed[0] = windings[k];
            element.sensed[1] = windings[i];
            if (!add_element(netlist, element, 1, error))
                return false;
        }
    }
    return true;
}

/* F, H and K name elements, which may come after them. */
static bool link_elements(const expansion *x, const sgc_subcircuit *subcircuit, const sgc_scope *scope,
                          sgc_error *error)
{
    for (size_t i = 0; i < subcircuit->card_count; i++) {
        const sgc_card *card = &subcircuit->cards[i];
        char letter = sgc_card_letter(card);
        if ((letter == 'K' && !add_coupling(x, scope, card, error)) ||
            ((letter == 'F' || letter == 'H') && !link_control(x->netlist, scope, card, error)))
            return sgc_card_blame(card, error);
    }
    return true;
}

/* Makes each port another name of the node that the instance puts there. */
static bool connect(const expansion *x, const sgc_scope *inner, const sgc_card *header, const sgc_card *instance,
                    sgc_error *error)
{
    size_t ports = sgc_card_parameters(header) - 2, given = sgc_card_parameters(instance) - 2;
    if (given != ports)
        return SGC_FAIL(error, "%.100s takes %zu nodes, not %zu", header->words[1], ports, given);
    for (size_t i = 0; i < ports; i++) {
        sgc_full_name port;
        int node;
        if (!find_node(x, inner->caller, instance->words[1 + i], &node, error) ||
            !sgc_scope_name(inner, header->words[2 + i], &port, error))
            return false;
        if (sgc_symbols_find(&x->netlist->nodes, port.text) >= 0)
            return SGC_FAIL(error, "two nodes are named %.200s", port.text);
        if (!sgc_symbols_put(&x->netlist->nodes, port.text, node, error))
            return false;
    }
    return true;
}

/* NOLINTNEXTLINE(misc-no-recursion): the survey has bounded the depth */
static bool add_instance(expansion *x, int within, const sgc_scope *scope, const sgc_card *card, sgc_error *error)
{
    int callee = sgc_deck_callee(x->deck, within, card, error);
    sgc_scope inner = {.caller = scope, .overrides = scope->overrides};
    inner.path = claim_name(x->netlist, scope, card, SGC_INSTANCE, error);
    if (callee < 0 || !inner.path || !connect(x, &inner, &x->deck->subcircuits[callee].header, card, error))
        return sgc_card_blame(card, error);
    if (callee == x->deck->stand_in && !x->netlist->stood_in) {
        x->netlist->stood_in = true;
        sgc_note(&x->netlist->notes,
                 "%s:%lu: no file defines opamp, so a one-pole amplifier stands in for LTspice's. Its pins are the "
                 "inverting input, the other input and the output.",
                 card->file, card->line);
    }
    bool expanded = expand(x, callee, &inner, card, error);
    sgc_scope_clear(&inner);
    return expanded;
}

static bool apply_steps(const expansion *x, sgc_scope *scope, sgc_error *error)
{
    for (size_t i = 0; i < x->deck->step_count; i++) {
        const sgc_card *step = &x->deck->steps[i];
        bool applied;
        if (!sgc_scope_step(scope, step, &applied, error))
            return sgc_card_blame(step, error);
        if (applied && x->netlist->notes.count < SGC_MOST_NETLIST_NOTES)
            sgc_note(&x->netlist->notes,
                     "%s:%lu: .step gives %.100s only its first value, %.100s; sweep varies a circuit's values.",
                     step->file, step->line, step->words[1], step->words[2]);
    }
    return true;
}

static bool define_parameters(const expansion *x, const sgc_subcircuit *subcircuit, sgc_scope *scope,
                              const sgc_card *instance, sgc_error *error)
{
    const sgc_card *header = &subcircuit->header;
    if (instance && !sgc_scope_define(scope, header, sgc_card_parameters(header), error))
        return sgc_card_blame(header, error);
    for (size_t i = 0; i < subcircuit->card_count; i++) {
        const sgc_card *card = &subcircuit->cards[i];
        if (sgc_card_letter(card) == '.' && !sgc_scope_define(scope, card, 1, error))
            return sgc_card_blame(card, error);
    }
    if (!instance)
        return apply_steps(x, scope, error);
    return sgc_scope_pass(scope, instance, error) || sgc_card_blame(instance, error);
}

/* A value that is given and never used is most often a misspelt name. */
static void note_unused(sgc_netlist *netlist, const sgc_scope *scope, const sgc_card *instance)
{
    for (size_t i = 0; i < scope->names.capacity && netlist->notes.count < SGC_MOST_NETLIST_NOTES; i++) {
        const sgc_symbol *slot = &scope->names.slots[i];
        const sgc_parameter *parameter = slot->name ? &scope->parameters[slot->value] : NULL;
        if (!parameter || parameter->used)
            continue;
        if (parameter->overridden && !instance)
            sgc_note(&netlist->notes, "%s: param sets %.100s, which no part uses.", netlist->file, slot->name);
        else if (parameter->overridden)
            sgc_note(&netlist->notes, "%s: param sets %.100s.%.100s, which no part uses.", netlist->file, scope->path,
                     slot->name);
        else if (instance && parameter->passed)
            sgc_note(&netlist->notes, "%s:%lu: %.100s gives %.100s, which no part of its subcircuit uses.",
                     instance->file, instance->line, instance->words[0], slot->name);
    }
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool expand(expansion *x, int index, sgc_scope *scope, const sgc_card *instance, sgc_error *error)
{
    const sgc_subcircuit *subcircuit = &x->deck->subcircuits[index];
    if (!define_parameters(x, subcircuit, scope, instance, error) ||
        (x->values && !list_parameters(x->values, scope, error)))
        return false;
    for (size_t i = 0; i < subcircuit->card_count; i++) {
        const sgc_card *card = &subcircuit->cards[i];
        char letter = sgc_card_letter(card);
        if (letter == 'X' && !add_instance(x, index, scope, card, error))
            return false;
        /* The stand-in is in no file, so its parts have the place of the instance. */
        const sgc_card *place = instance && index == x->deck->stand_in ? instance : card;
        if (!strchr("XK.", letter) && !add_part(x, scope, card, place, error))
            return sgc_card_blame(place, error);
    }
    if (!link_elements(x, subcircuit, scope, error))
        return false;
    note_unused(x->netlist, scope, instance);
    return true;
}

/* From each node to ground, but for the nameless ones between an element and its parasitics. */
static bool add_shunts(sgc_netlist *netlist, const sgc_deck *deck, sgc_error *error)
{
    for (const sgc_shunt *shunt = deck->shunts; shunt != deck->shunts + SGC_SHUNT_KINDS; shunt++) {
        for (int node = 1; shunt->value > 0 && node < (int)netlist->node_count; node++) {
            const sgc_element element = {shunt->kind, {node, 0},   shunt->value, NAN,
                                         ".options",  shunt->file, shunt->line,  {0}};
            if (sgc_symbols_find(&netlist->nodes, netlist->node_names[node]) == node &&
                !add_element(netlist, element, 1, error))
                return SGC_FAIL_AT(error, "%s:%lu: .options", shunt->file, shunt->line);
        }
    }
    return true;
}

static bool fits_into_circuit(const sgc_netlist *netlist, const sgc_card *card, const sgc_scope *scope)
{
    sgc_netlist_part part;
    sgc_error unused;
    char letter = sgc_card_letter(card);
    if (strchr("FHK", letter))
        return sgc_symbols_find(&netlist->names, card->words[letter == 'K' ? 1 : 3]) >= 0 &&
               sgc_scope_value(scope, card->words[card->count - 1], &part.value, &unused);
    if (!strchr("RLCVIEG", letter) || !(sgc_part_parse(&part, card, scope, &unused) ||
                                        (letter == 'E' && card->count == 6 && sgc_card_has(card, 3, "opamp"))))
        return false;
    for (size_t i = 1; i <= 2; i++)
        if (sgc_is_ground(card->words[i]) || sgc_symbols_find(&netlist->nodes, card->words[i]) >= 0)
            return true;
    return false;
}

/* SPICE takes the first line for the title, whatever it says. One that fits into the circuit was not meant so. */
static bool check_title(const expansion *x, const sgc_scope *scope, sgc_error *error)
{
    const sgc_card *title = &x->deck->title;
    return title->count < 4 || !fits_into_circuit(x->netlist, title, scope) ||
           SGC_FAIL(error, "%s:1: %.100s: the first line is the title; put one above this element, or * before it",
                    x->deck->name, title->words[0]);
}

static bool expand_deck(sgc_netlist *netlist, const sgc_deck *deck, const char *overrides, sgc_named_values *values,
                        sgc_error *error)
{
    *netlist = (sgc_netlist){.file = deck->name, .likeliest.element = -1, .runner_up.element = -1};
    expansion x = {netlist, deck, values};
    sgc_overrides parsed = {0};
    sgc_scope scope = {.overrides = &parsed};
    int ground;
    bool expanded = (sgc_overrides_parse(&parsed, overrides, error) || SGC_FAIL_AT(error, "param")) &&
                    add_node(netlist, "0", &ground, error) && expand(&x, 0, &scope, NULL, error) &&
                    check_title(&x, &scope, error) && add_shunts(netlist, deck, error) &&
                    (sgc_overrides_all_taken(&parsed, error) || SGC_FAIL_AT(error, "param: %s", deck->name));
    sgc_scope_clear(&scope);
    sgc_overrides_clear(&parsed);
    return expanded;
}

bool sgc_netlist_expand(sgc_netlist *netlist, const sgc_deck *deck, const char *overrides, sgc_error *error)
{
    return expand_deck(netlist, deck, overrides, NULL, error);
}

bool sgc_netlist_values(const char *path, const char *overrides, sgc_named_values *values, sgc_error *error)
{
    *values = (sgc_named_values){0};
    sgc_netlist netlist = {0};
    sgc_deck *deck = sgc_deck_read(path, error);
    bool listed = deck && expand_deck(&netlist, deck, overrides, values, error);
    sgc_netlist_clear(&netlist);
    sgc_deck_free(deck);
    return listed;
}

void sgc_named_values_clear(sgc_named_values *values)
{
    for (size_t i = 0; i < values->count; i++)
        free(values->each[i].name);
    free(values->each);
    *values = (sgc_named_values){0};
}
