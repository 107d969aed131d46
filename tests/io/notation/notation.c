/* Oligos and peptides as order sheets and search engines write them, against worked examples. */
#include "support/harness.h"

#include <htslib/kstring.h>

#define LONG "ACGTTGCAAGCT"

typedef struct {
    const char *written, *bare;
} example_t;

/* Plain patterns, which must not even be warned about. */
static const char *const plain[] = {
    "ACGT", "acgtryswkmbdhvn", "acgtACGTacgt", "GTGYCAGCMGCCGCGGTAA",
    "-AC-", "AC--GT",          "AC.GT",        "ACGTIIACGT",
};

static const example_t oligos[] = {
    {"A*C*G*T", "ACGT"},
    {"rGrArU", "GAU"},
    {"mG*mA*ACGU", "GAACGU"},
    {"GCUAdTdT", "GCUATT"},
    {"gcuadTdT", "gcuaTT"},
    {"ACGrUACG", "ACGUACG"},
    {"/5Phos/ACGrGACG", "ACGGACG"},
    {"fAmCfGmU", "ACGU"},
    {"+A+CGT+A", "ACGTA"},
    {"/5Phos/" LONG "/3InvdT/", LONG},
    {"/56-FAM/ACGT/ZEN/TGCA/3IABkFQ/", "ACGTTGCA"},
    {"/5Whatever//5More/ACGT/3Other/", "ACGT"},
    {"[6FAM]" LONG "[BHQ1]", LONG},
    {"(FAM)-ACGT-(TAMRA)", "ACGT"},
    {"FAM-" LONG "-BHQ1", LONG},
    {"6-FAM-" LONG "-BHQ-1", LONG},
    {"VIC-ACGT-MGB-NFQ", "ACGT"},
    {"Cy5.5-" LONG "-BBQ650", LONG},
    {"Sparkle-" LONG "-Shade2", LONG},
    {"FAM-ACGT-ZEN-TGCA-IBFQ", "ACGTTGCA"},
    {"5'-FAM-ACC CCG CAT-BHQ1-3'", "ACCCCGCAT"},
    {"FAM-5'-ACGT-3'-TAMRA", "ACGT"},
    {"5\u2032\u2013ACGT\u20143\u2019", "ACGT"},
    {"5\u00b4 \u2212 ACGT \u2010 3`", "ACGT"},
    {"5-" LONG "-3", LONG},
    {"ACG-TAC-GT", "ACGTACGT"},
    {"ACGTACGT-1", "ACGTACGT"},
    {"ACGT-12", "ACGT"},
    {"AC/iMe-dC/G/ideoxyU/A/ideoxyI/T/iBiodT/", "ACCGUAITT"},
    {"/5Me-dC/G/i2FA//i2MOErT/A/iAmMC6T/C", "CGATATC"},
    {"AC[FAM-dT]G[dT-BHQ1]A[+C][mG]{A}T", "ACTGTACGAT"},
    {"AC/iSp18/GT/idSp/A/iCy3/C", "ACGTNAC"},
    {"AC[AG]T(C/T)A[CGT]", "ACRTYAB"},
    {"G^AATTC", "GAATTC"},
    {"G/AATTC", "GAATTC"},
    {"^GATC", "GATC"},
    {"CATG/", "CATG"},
    {"R^GATC_Y", "RGATCY"},
    {"5'-G\u2193AATT\u2191C-3'", "GAATTC"},
    {"GGTCTC(1/5)", "GGTCTC"},
};

static const example_t peptides[] = {
    {"K.PEPTIDE.A", "PEPTIDE"},
    {"R.PEPTIDE.-", "PEPTIDE"},
    {"-.MPEPTIDEK.L", "MPEPTIDEK"},
    {"[KR].PEPTIDE.[-]", "PEPTIDE"},
    {"K.PEPM[15.9949]TIDE.A", "PEPMTIDE"},
    {"K.PEPM*T#IDE.A", "PEPMTIDE"},
    {"_PEPTIDE_", "PEPTIDE"},
    {"_(ac)PEPM(ox)TIDE_", "PEPMTIDE"},
    {"_PEPM(Oxidation (M))TIDE_.2", "PEPMTIDE"},
    {"PEPC[Carbamidomethyl (C), fixed]K{+8}T<p>IDE", "PEPCKTIDE"},
    {"PEPM+15.995TIDEQ-17.03", "PEPMTIDEQ"},
    {"n[42.01]PEPTIDEc[17]", "PEPTIDE"},
    {"[Acetyl]-PEPTIDE-[Amidated]/2", "PEPTIDE"},
    {".(Acetyl)PEPK[TMT]C[CAM]TIDE", "PEPKCTIDE"},
    {"Ac-PEPTIDE-NH2", "PEPTIDE"},
    {"PEPMTIDES + OX(M4)", "PEPMTIDES"},
    {"W.LDE.W", "LDE"},
};

/* With classes, each with a part of its warnings or NULL for none. */
static const struct {
    example_t example;
    const char *warning;
} motifs[] = {
    {{"NX(S/T)", "NX[ST]"}, NULL},
    {{"(R|K)x[S/T]", "[RK]x[ST]"}, NULL},
    {{"A[rk]C", "A[rk]C"}, NULL},
    {{"a[RK]c(s/t)", "a[RK]c[st]"}, NULL},
    {{"G[ac]N[^p]", "G[ac]N[^p]"}, NULL},
    {{"C..CH", "CXXCH"}, NULL},
    {{"P.[ST]", "PX[ST]"}, NULL},
    {{"W.LDE.W", "WXLDEXW"}, "taken as a motif"},
    {{"W.LDEF.W", "WXLDEFXW"}, "taken as a motif"},
    {{"W.L[DE][FW]M.W", "WXL[DE][FW]MXW"}, "taken as a motif"},
    {{"K.PEP.TIDE.A", "KXPEPXTIDEXA"}, "taken as a motif"},
    {{".PEPTIDE.", "XPEPTIDEX"}, "taken as a motif"},
    {{"KK.PEPTIDE.A", "KKXPEPTIDEXA"}, NULL},
    {{"W.LDEFM.W", "LDEFM"}, "taken to set off a peptide's flanks"},
    {{"K.PEPM[15.99]T+79.97IDE.A", "PEPMTIDE"}, "taken to set off a peptide's flanks"},
    {{"K.PEP.-", "PEP"}, "flanking residues"},
    {{"PEPM[ox]M(ox)C(CAM)K", "PEPMMCK"}, "modifications"},
    {{"PEPS[ph]K[ac]", "PEPSK"}, "not taken for classes"},
};

typedef struct {
    kstring_t symbols, warnings;
    lst_error_t error;
} result_t;

static void note_warning(void *result, const char *message)
{
    ksprintf(&((result_t *)result)->warnings, "%s\n", message);
}

static result_t read_patterns(const char *written, lst_alphabet_t alphabet, bool classes)
{
    result_t result = {0};
    ck_assert(kputs("", &result.symbols) >= 0 && kputs("", &result.warnings) >= 0);
    lst_reader_options_t options = {.size = sizeof options,
                                    .warn = note_warning,
                                    .context = &result,
                                    .alphabet = alphabet,
                                    .classes = classes};
    lst_reader_t *reader;
    OK(lst_reader_open_patterns(&written, 1, &options, &reader, &error));
    for (const lst_record_t *record;
         lst_reader_next(reader, &record, &result.error) == LST_OK && record;)
        ksprintf(&result.symbols, "%s%s", result.symbols.l > 0 ? "," : "", record->symbols);
    lst_reader_close(reader);
    return result;
}

/* `warning` is a part of the only one, or NULL if there must be none. */
static void expect(example_t example, lst_alphabet_t alphabet, const char *warning)
{
    result_t result = read_patterns(example.written, alphabet, false);
    REQUIRE(result.error.status == LST_OK, "%s: %s", example.written, result.error.message);
    ck_assert_str_eq(result.symbols.s, example.bare);
    const char *warnings = result.warnings.s;
    REQUIRE(warning ? strstr(warnings, warning) && !strchr(warnings, '\n')[1] : !*warnings,
            "%s: warned '%s'", example.written, warnings);
    ks_free(&result.symbols);
    ks_free(&result.warnings);
}

static void expect_refusal(const char *written, lst_alphabet_t alphabet, const char *cause)
{
    result_t result = read_patterns(written, alphabet, false);
    ck_assert_uint_eq(result.error.status, LST_ERR_INPUT);
    REQUIRE(strstr(result.error.message, cause), "%s", result.error.message);
    ks_free(&result.symbols);
    ks_free(&result.warnings);
}

START_TEST(a_plain_pattern_is_left_alone)
{
    expect((example_t){plain[_i], plain[_i]}, LST_ALPHABET_DNA, NULL);
}
END_TEST

START_TEST(an_oligo_loses_its_notation)
{
    expect(oligos[_i], LST_ALPHABET_DNA, "dropped notation from 1 pattern");
    expect(oligos[_i], LST_ALPHABET_AUTO, "dropped notation from 1 pattern");
}
END_TEST

START_TEST(a_peptide_loses_its_notation)
{
    expect(peptides[_i], LST_ALPHABET_PROTEIN, "dropped notation from 1 pattern");
    expect(peptides[_i], LST_ALPHABET_AUTO, "dropped notation from 1 pattern");
}
END_TEST

START_TEST(a_motif_keeps_all_its_parts)
{
    result_t result = read_patterns(motifs[_i].example.written, LST_ALPHABET_PROTEIN, true);
    ck_assert_str_eq(result.symbols.s, motifs[_i].example.bare);
    const char *warning = motifs[_i].warning, *warnings = result.warnings.s;
    REQUIRE(warning ? strstr(warnings, warning) != NULL : !*warnings, "warned '%s'", warnings);
    ks_free(&result.symbols);
    ks_free(&result.warnings);
}
END_TEST

START_TEST(a_motif_of_bases_becomes_codes)
{
    result_t result = read_patterns("AC.(A/G)[ct](S/A)T", LST_ALPHABET_DNA, true);
    ck_assert_str_eq(result.symbols.s, "ACNRYVT");
    ks_free(&result.symbols);
    ks_free(&result.warnings);
}
END_TEST

START_TEST(a_refused_class_names_its_option)
{
    static const char *const patterns[] = {"N[^P][ST]", "NX(S/T)", "N[^1]"};
    expect_refusal(patterns[_i], LST_ALPHABET_AUTO, "--degenerate");
    expect_refusal(patterns[_i], LST_ALPHABET_PROTEIN, "--degenerate");
}
END_TEST

START_TEST(the_alphabet_decides_what_is_notation)
{
    expect((example_t){"CAT*", "CAT"}, LST_ALPHABET_DNA, "the marks");
    expect((example_t){"CAT*", "CAT*"}, LST_ALPHABET_PROTEIN, NULL);
    expect((example_t){"mGmAK", "mGmAK"}, LST_ALPHABET_PROTEIN, NULL);
    expect((example_t){"A.CAT.G", "CAT"}, LST_ALPHABET_PROTEIN, "flanking");
}
END_TEST

START_TEST(one_warning_covers_every_pattern)
{
    expect((example_t){"A*C,GT,rArC", "AC,GT,AC"}, LST_ALPHABET_DNA,
           "from 2 patterns (first 'A*C'): the marks * and +; sugar prefixes");
}
END_TEST

START_TEST(a_lone_prefix_stays_a_code_and_is_pointed_out)
{
    expect((example_t){"ACGTrACGT", "ACGTrACGT"}, LST_ALPHABET_DNA, "could be read both ways");
    expect((example_t){"acgmACGT", "acgmACGT"}, LST_ALPHABET_DNA, "could be read both ways");
}
END_TEST

START_TEST(what_might_hide_or_shift_bases_is_refused)
{
    expect_refusal("ACGT/iMystery/ACGT", LST_ALPHABET_DNA, "the tag '/iMystery/' is not known");
    expect_refusal(LONG "-Foo-ACGT", LST_ALPHABET_DNA, "the tag 'Foo' is not known");
    expect_refusal(LONG "(TGG)", LST_ALPHABET_DNA, "the tag '(TGG)' is not known");
    expect_refusal("3'-" LONG "-5'", LST_ALPHABET_DNA, "at position 1");
    expect_refusal("3-" LONG "-5", LST_ALPHABET_DNA, "at position 1");
    expect_refusal("/5PhosACGT", LST_ALPHABET_DNA, "at position 1");
    expect_refusal("N/A", LST_ALPHABET_DNA, "at position 2");
    expect_refusal("GAA_TTC", LST_ALPHABET_DNA, "at position 4");
    expect_refusal("PEN[ST]K", LST_ALPHABET_PROTEIN, "'[ST]' looks like a choice of residues");
    expect_refusal("PEPM[16TIDE", LST_ALPHABET_PROTEIN, "at position 5");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_plain_pattern_is_left_alone, 0, COUNT_OF(plain));
    tcase_add_loop_test(tests, an_oligo_loses_its_notation, 0, COUNT_OF(oligos));
    tcase_add_loop_test(tests, a_peptide_loses_its_notation, 0, COUNT_OF(peptides));
    tcase_add_loop_test(tests, a_motif_keeps_all_its_parts, 0, COUNT_OF(motifs));
    tcase_add_test(tests, a_motif_of_bases_becomes_codes);
    tcase_add_loop_test(tests, a_refused_class_names_its_option, 0, 3);
    tcase_add_test(tests, the_alphabet_decides_what_is_notation);
    tcase_add_test(tests, one_warning_covers_every_pattern);
    tcase_add_test(tests, a_lone_prefix_stays_a_code_and_is_pointed_out);
    tcase_add_test(tests, what_might_hide_or_shift_bases_is_refused);
}
