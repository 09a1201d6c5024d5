#include "4_models/circuit/netlist.h"

#include "1_base/names.h"
#include "4_models/circuit/scope.h"

#include <stdlib.h>
#include <string.h>

void sgc_netlist_clear(sgc_netlist *netlist)
{
    free(netlist->elements);
    free(netlist->node_names);
    sgc_notes_clear(&netlist->notes);
    sgc_symbols_clear(&netlist->nodes);
    sgc_symbols_clear(&netlist->names);
    *netlist = (sgc_netlist){0};
}

static bool outranks(sgc_candidate a, sgc_candidate b)
{
    return b.element < 0 || a.signal > b.signal || (a.signal == b.signal && a.outer && !b.outer);
}

void sgc_netlist_add_candidate(sgc_netlist *netlist, sgc_candidate source)
{
    if (outranks(source, netlist->likeliest)) {
        netlist->runner_up = netlist->likeliest;
        netlist->likeliest = source;
    } else if (outranks(source, netlist->runner_up)) {
        netlist->runner_up = source;
    }
}

void sgc_netlist_note_doubt(const sgc_netlist *netlist, sgc_notes *notes)
{
    sgc_candidate taken = netlist->likeliest, other = netlist->runner_up;
    if (other.element < 0 || (other.signal == SGC_SOURCE_CONSTANT && outranks(taken, other)))
        return;
    const sgc_element *input = &netlist->elements[taken.element], *rival = &netlist->elements[other.element];
    bool apart = strcmp(input->file, rival->file) != 0;
    sgc_note(notes,
             "%s:%lu: %.100s is taken as the input, but %.100s on line %lu%s%s could be it too. The setting in, or a "
             "device's circuit_in.N, chooses.",
             input->file, input->line, input->name, rival->name, rival->line, apart ? " of " : "",
             apart ? rival->file : "");
}

bool sgc_netlist_source(const sgc_netlist *netlist, const char *name, size_t *element, sgc_error *error)
{
    int likeliest = netlist->likeliest.element, index = *name ? sgc_symbols_find(&netlist->names, name) : likeliest;
    if (likeliest < 0)
        return SGC_FAIL(error, "%s has no V or I source to drive", netlist->file);
    if (index < 0 || index == SGC_INSTANCE || !strchr("VI", netlist->elements[index].kind))
        return SGC_FAIL(error, "in: %s has no source \"%.100s\"; its likeliest input is %s", netlist->file, name,
                        netlist->elements[likeliest].name);
    *element = (size_t)index;
    return true;
}

static bool find_node(const sgc_netlist *netlist, const char *name, int *node, sgc_error *error)
{
    *node = sgc_is_ground(name) ? 0 : sgc_symbols_find(&netlist->nodes, name);
    sgc_full_name label; /* KiCad writes the label "out" as "/out" */
    if (*node < 0 && snprintf(label.text, sizeof label.text, "/%s", name) < (int)sizeof label.text)
        *node = sgc_symbols_find(&netlist->nodes, label.text);
    if (*node >= 0)
        return true;
    size_t unused;
    if (sgc_find_name(SGC_NAMES(netlist->node_names, netlist->node_count), "node", name, &unused, error))
        sgc_error_set(error, "%.100s is an element, not a node", name);
    return SGC_FAIL_AT(error, "%s", netlist->file);
}

bool sgc_netlist_voltage(const sgc_netlist *netlist, const char *text, int *nodes, sgc_error *error)
{
    sgc_card card = {0};
    bool found = sgc_card_split(&card, text, error);
    size_t first = card.count > 1 && sgc_card_has(&card, 0, "v");
    if (found && card.count != 1 && !(first && card.count <= 3))
        found = SGC_FAIL(error, "\"%.100s\" is not NODE, V(NODE) or V(NODE,NODE)", text);
    nodes[1] = 0;
    for (size_t i = first; found && i < card.count; i++)
        found = find_node(netlist, card.words[i], &nodes[i - first], error);
    free(card.words);
    return found || SGC_FAIL_AT(error, "out");
}
