/* The headers of a stack-up, in English, French and German. */
#include "model/limits.h"
#include "model/stack/sheet.h"

static const Column COLUMNS[STACK_COLUMNS] = {
    [COLUMN_NAME] = {WORDS("name", "label", "feature", "contributor", "variable", "parameter",
                           "dimensionname", "designation", "libelle", "intitule", "maillon", "element",
                           "parametre", "nomdelacote", "bezeichnung", "benennung", "merkmal",
                           "massbezeichnung", "kettenglied"),
                     HOLDS_LABELS, false},
    [COLUMN_NOMINAL] = {WORDS("nominal", "nominalvalue", "nominalsize", "nominaldimension", "nominallength",
                              "value", "size", "length", "basic", "basicsize", "nominale", "cotenominale",
                              "valeur", "valeurnominale", "longueur", "dimensionnominale", FAILING_THOSE,
                              "nennmass", "nennwert", "sollmass", "sollwert", "soll", "wert", "lange",
                              "nominalmass", "nominaldim", "nomdim", "meandimension"),
                        HOLDS_SIZES, false},
    [COLUMN_TOLERANCE] = {WORDS("tolerance", "tol", "tolerances", "±tol", "tol±", "±tolerance", "tolerance±",
                                "+/-tol", "tol+/-", "+/-tolerance", "tolerance+/-", "plusminus", "plus/minus",
                                FAILING_THOSE, "toleranz", "toleranzen", "±toleranz", "toleranz±",
                                "toleranz+/-", "equalbilateraltol", "equalbilateraltolerance",
                                "bilateraltolerance", "tolleranza", "tolerancia"),
                          HOLDS_DEVIATIONS, false},
    [COLUMN_UPPER] = {WORDS("upper", "uppertol", "uppertolerance", "upperdeviation", "upperdev", "tolupper",
                            "toleranceupper", "plus", "plustol", "plustolerance", "tolplus", "toleranceplus",
                            "tol+", "+tol", "tolerance+", "+tolerance", "+", "es", "sup", "superieur",
                            "superieure", "ecartsup", "ecartsuperieur", "tolsup", "tolerancesup",
                            "tolerancesuperieure", "ecart+", "tolmax", "maxtol", "tolerancemax",
                            "maxtolerance", "ecartmax", "ecartmaxi", FAILING_THOSE, "oberesabmass",
                            "oberesgrenzabmass", "abmassoben", "obereabweichung", "oberetoleranz",
                            "toleranzoben", "oberetol", "obabmass", "oabmass", "otol", "ao", "toleranz+",
                            "+toleranz", "tolsuperior"),
                      HOLDS_DEVIATIONS, false},
    [COLUMN_LOWER] = {WORDS("lower", "lowertol", "lowertolerance", "lowerdeviation", "lowerdev", "tollower",
                            "tolerancelower", "ei", "inf", "inferieur", "inferieure", "ecartinf",
                            "ecartinferieur", "tolinf", "toleranceinf", "toleranceinferieure", "tolmin",
                            "mintol", "tolerancemin", "mintolerance", "ecartmin", "ecartmini", FAILING_THOSE,
                            "unteresabmass", "unteresgrenzabmass", "abmassunten", "untereabweichung",
                            "unteretoleranz", "toleranzunten", "unteretol", "untabmass", "uabmass", "utol",
                            "au", "tolinferior"),
                      HOLDS_DEVIATIONS, false},
    [COLUMN_DIRECTION] = {WORDS("direction", "dir", "sign", "sense", "sens", "signe", FAILING_THOSE,
                                "richtung", "vorzeichen", "wirkrichtung", "zahlrichtung", "vorz", "vz",
                                "loopdirection", "add/sub", "add/subtract", "segno", "signo", "sentido",
                                "direccion", "direzione"),
                          HOLDS_ANYTHING, false},
    [COLUMN_SENSITIVITY] = {WORDS("sensitivity", "coefficient", "coef", "coeff", "factor", "multiplier",
                                  "influence", "sensitivityfactor", "sensitivitycoefficient", "sensibilite",
                                  "facteur", "coefficientdinfluence", "coefficientd'influence",
                                  "coefficientdesensibilite", FAILING_THOSE, "faktor", "koeffizient",
                                  "empfindlichkeit", "sensitivitat", "linearitatskoeffizient",
                                  "einflussfaktor"),
                            HOLDS_ANYTHING, false},
    [COLUMN_DISTRIBUTION] = {WORDS("distribution", "dist", "distrib", "law", "loi", "repartition",
                                   FAILING_THOSE, "verteilung", "verteilungsart"),
                             HOLDS_ANYTHING, false},
    [COLUMN_CP] = {WORDS("cp", "capability", "capabilite", "pp"), HOLDS_ANYTHING, false},
    [COLUMN_CPK] = {WORDS("cpk", "ppk"), HOLDS_ANYTHING, false},
    [COLUMN_MINUS] = {WORDS("minus", "minustol", "minustolerance", "tolminus", "toleranceminus", "tol-",
                            "-tol", "tolerance-", "-tolerance", "-", "moins", "ecart-", FAILING_THOSE,
                            "toleranz-", "-toleranz"),
                      HOLDS_DEVIATIONS, false},
    [COLUMN_MAX] = {WORDS("maximum", "max", "maxi", "upperlimit", "usl", "cotemax", "cotemaxi",
                          "limitesuperieure", FAILING_THOSE, "hochstmass", "hoechstmass", "grosstmass",
                          "groesstmass", "obergrenze", "ogw", "maxsize", "maxlimit", "highlimit"),
                    HOLDS_SIZES, false},
    [COLUMN_MIN] = {WORDS("minimum", "min", "mini", "lowerlimit", "lsl", "cotemin", "cotemini",
                          "limiteinferieure", FAILING_THOSE, "mindestmass", "kleinstmass", "untergrenze",
                          "ugw", "minsize", "minlimit", "lowlimit"),
                    HOLDS_SIZES, false},
    [COLUMN_WIDTH] = {WORDS("totaltolerance", "it", "intervalle", "intervalledetolerance", FAILING_THOSE,
                            "toleranzbreite", "toleranzfeldbreite", "gesamttoleranz"),
                      HOLDS_DEVIATIONS, false},
    [COLUMN_CLASS] = {WORDS("isoclass", "class", "fit", "iso", "toleranceclass", "classe", "classeiso",
                            "ajustement", FAILING_THOSE, "passung", "toleranzklasse"),
                      HOLDS_ANYTHING, false},
    [COLUMN_UNIT] = {WORDS("unit", "units", "unite", "unites", FAILING_THOSE, "einheit", "masseinheit",
                           "uom"),
                     HOLDS_ANYTHING, false},
    [COLUMN_QUANTITY] = {WORDS("quantity", "qty", "count", "quantite", "qte", FAILING_THOSE, "anzahl",
                               "menge", "stuck", "stueck", "stuckzahl"),
                         HOLDS_ANYTHING, false},
    [COLUMN_SHIFT] = {WORDS("shift", "meanshift", "decalage", "decentrage", FAILING_THOSE, "verschiebung",
                            "mittelwertverschiebung"),
                      HOLDS_DEVIATIONS, false},
    [COLUMN_DRIFT] = {WORDS("drift", "derive"), HOLDS_ANYTHING, false},
    [COLUMN_DEVIATION] = {WORDS("standarddeviation", "stddev", "stdev", "ecarttype", "ecart-type",
                                FAILING_THOSE, "standardabweichung", "stdabw", "processstddev",
                                "processstdev", "sd", "std"),
                          HOLDS_DEVIATIONS, false},
    [COLUMN_SIGMA_LEVEL] = {WORDS("sigmalevel", "nsigma", "numberofsigmas", "niveausigma"), HOLDS_ANYTHING,
                            false},
    [COLUMN_SCRAP] = {WORDS("scrap", "rebut", FAILING_THOSE, "ausschuss"), HOLDS_ANYTHING, false},
    [COLUMN_INCLUDED] = {WORDS("included", "include", "active", "enabled", "inclus", "actif", FAILING_THOSE,
                               "aktiv"),
                         HOLDS_ANYTHING, false},
    [COLUMN_PART] = {WORDS("part", "partname", "component", "piece", "composant", "bauteil", "teil",
                           "komponente"),
                     HOLDS_LABELS, false},
    [COLUMN_DESCRIPTION] = {WORDS("description", "desc", "beschreibung", "descriptionofcomponent",
                                  "descripcion", "descrizione"),
                            HOLDS_LABELS, false},
    [COLUMN_NUMBER] = {WORDS("reference", "ref", "id", "item", "no", "n°", "#", "number", "numero", "repere",
                             "rep", "nr", "pos", "lfdnr"),
                       HOLDS_LABELS, false},
    [COLUMN_PER_CENT] = {WORDS("percenttolerance", "tol%", "%tol", "tolerance%", "%tolerance", "±%",
                               "tolpercent", "tolerancepercent", "tolpct", "tolerancepct", "tolin%",
                               "tolerancein%", "toleranz%", "toleranzin%"),
                         HOLDS_ANYTHING, false},
    [COLUMN_LIMITS] = {WORDS("limits", "grenzmasse", "limites", "max/min", "min/max"), HOLDS_SIZES, false},
    [COLUMN_MEAN] = {WORDS("processmean", "mean", "average", "avg", "measuredmean", "actualmean", "μ", "mu",
                           "xbar", "moyenne", "mittelwert", "prozessmittelwert"),
                     HOLDS_SIZES, false},
    [COLUMN_POSITIVE] = {WORDS("positivenominal", "positive", "increasing", "add", FAILING_THOSE,
                               "nominalpositive", "positivedimension", "positivedim", "positivesize",
                               "positivevalue", "positivelength", "+nominal", "nominal+", "+dimension",
                               "dimension+", "+dim", "dim+", "+size", "size+", "plusnominal", "plusdimension",
                               "plusdim", "positiv", "nennmass+", "cote+", "+direction", "+dims",
                               "+dimensions"),
                         HOLDS_SIZES, false},
    [COLUMN_NEGATIVE] = {WORDS("negativenominal", "negative", "decreasing", "subtract", FAILING_THOSE,
                               "nominalnegative", "negativedimension", "negativedim", "negativesize",
                               "negativevalue", "negativelength", "-nominal", "nominal-", "-dimension",
                               "dimension-", "-dim", "dim-", "-size", "size-", "minusnominal",
                               "minusdimension", "minusdim", "negativ", "nennmass-", "cote-", "-direction",
                               "-dims", "-dimensions"),
                         HOLDS_SIZES, false},
    [COLUMN_STACK] = {WORDS("stack-up", "stack", "stackup", "stackname", "loop", "chain", "requirement",
                            "chaine", "masskette", "kette", "loopid", "loopname", "stackid", "stackupid",
                            "stackupname"),
                      HOLDS_LABELS, false},
    [COLUMN_ASIDE] = {WORDS("contribution", "contribution%", "%contribution", "percentcontribution", "share",
                            "share%", "squared", "tol²", "tol^2", "tolsquared", "variance", "wc", "worstcase",
                            "rss", "cost", "price", "comment", "comments", "note", "notes", "remarks",
                            "source", "drawing", "drawingno", "partno", "partnumber", "rev", "revision",
                            "date", "beitrag", "bemerkung", "kommentar", "percentcontrib", "material",
                            "werkstoff", "matiere", "supplier"),
                      HOLDS_NOTHING, false},
    [COLUMN_NOM] = {WORDS("nom"), HOLDS_ANYTHING, false},
    [COLUMN_DIMENSION] = {WORDS("dimension", "dim", "cote", FAILING_THOSE, "mass", "abmessung"),
                          HOLDS_ANYTHING, false},
    [COLUMN_PLUS_MINUS] = {WORDS("+/-", "±", "+-"), HOLDS_ANYTHING, false},
    [COLUMN_SIGMA] = {WORDS("sigma", "σ"), HOLDS_ANYTHING, false},
};

static TableForm form_of(const Reader *reader)
{
    return (TableForm){COLUMNS, STACK_COLUMNS, reader->tables, NULL};
}

bool could_be_stack_sheet(Reader *reader, Tab tab)
{
    const TableForm form = form_of(reader);
    const StackColumn sizes[] = {COLUMN_NOMINAL, COLUMN_MAX, COLUMN_POSITIVE,
                                 COLUMN_LIMITS,  COLUMN_NOM, COLUMN_DIMENSION};
    Column sized[COUNT(sizes)];
    for (size_t i = 0; i < COUNT(sizes); i++) {
        sized[i] = COLUMNS[sizes[i]];
    }
    return sheet_count_known(reader->arena, tab, &form) > 1 &&
           sheet_count_known(reader->arena, tab, &(TableForm){sized, COUNT(sized), reader->tables, NULL}) > 0;
}

void add_stack_sheets(Reader *reader, Tab tab, StackSheets *tables)
{
    sheet_expect_rows(reader->arena, tab.file, tab.text, MOST_STACK_ROWS);
    const TableForm form = form_of(reader);
    const Sheets sheets = sheets_parse(reader->arena, tab, &form);
    for (size_t i = 0; i < sheets.count; i++) {
        const Sheet *sheet = &sheets.items[i];
        StackSheet table = {.reader = reader, .sheet = *sheet, .name = sheets.count == 1 ? tab.name : NULL};
        /* The title nearest to its header, unless that is of units. */
        for (size_t row = 0; row < sheet->above.count && (sheets.count > 1 || tab.name == NULL); row++) {
            const Cells cells = sheet->above.items[row];
            const char *text = cells.items[cells.count <= 2 ? cells.count - 1 : 0].text;
            const char *unit = NULL;
            if (text[0] != '\0' && !starts_with_number(text) && !unit_is_known(text) &&
                split_unit_suffix(reader->arena, text, &unit) == NULL) {
                table.name = text;
            }
        }
        PUSH(reader->arena, *tables, table);
    }
}
