/* Pattern lists as editors and spreadsheets save them. */
#include "io/reading.h"

#define MARK "\xef\xbb\xbf"
#define LONG "ACGTACGTACGT"
#define OTHER "TTGACCATGGCA"
#define THIRD "GGATCCTTAAGC"

static const example_t spellings[] = {
    {"", ""},
    {"# nothing\n\n", ""},
    {"name,sequence\n", ""},
    {"ACGT\n\n gaattc \n" LONG "\nMKV*",
     "ACGT=ACGT\ngaattc=gaattc\n" LONG "=" LONG "\nMKV*=MKV*\n"},
    {"a\tAC\nb\t" LONG "\n", "a=AC\nb=" LONG "\n"},
    {"a,AC\nb , GT \t\nc;TT\n", "a=AC\nb=GT\nc=TT\n"},
    {"a,b;AC;60,5\nc,d;" LONG "\n", "a,b=AC\nc,d=" LONG "\n"},
    {"a,AC\nb;c,GT\n", "a=AC\nb;c=GT\n"},
    {"# a,AC\n#\"\nb,GT\n,,\n \t\n", "b=GT\n"},
    {LONG ",site\nAC,tag\n", "site=" LONG "\ntag=AC\n"},
    {LONG "\t7\n", LONG "=" LONG "\n"},
    /* Missing parts. */
    {"a,", "a=\n"},
    {",AC\n\tGT\nACGT,,\n", "AC=AC\nGT=GT\nACGT=ACGT\n"},
    {"a,\nb,AC\nsite\t\n", "a=\nb=AC\nsite=\n"},
    /* Quotes and names. */
    {"\"a\",\"AC\"\n \"b;\"\"c\"\",\" , \" GT\"\n\"TT\"\n", "a=AC\nb;\"c\",=GT\nTT=TT\n"},
    {"\"a\nb\";AC\n", "a_b=AC\n"},
    {"a,AC,\"two\nlines, \"\"\n\"\nb,GT\n", "a=AC\nb=GT\n"},
    {"5\" end,AC\n\"#1\",GT\n", "5\"_end=AC\n#1=GT\n"},
    {"16S  fwd\xc2\xa0v4,AC\n\"a\tb\nc\001d\",GT\n\xc3\xa0,T\n",
     "16S_fwd_v4=AC\na_b_c_d=GT\n\xc3\xa0=T\n"},
    /* Oligos as suppliers print them. */
    {"a,ACG TAC G\nACG TAC GT\n", "a=ACGTACG\nACGTACGT=ACGTACGT\n"},
    {"a,5'-ACGT-3'\n5\xe2\x80\xb2 ACG TA 3\xe2\x80\xb2\n", "a=ACGT\nACGTA=ACGTA\n"},
    {"a,5' - ACGT - 3'\nb,-AC-\n", "a=ACGT\nb=-AC-\n"},
    /* Header rows. */
    {"sequence\nAC\n", "AC=AC\n"},
    {"Peptides\nMKV\n", "MKV=MKV\n"},
    {"NAME\tSEQUENCE\na\tAC\n", "a=AC\n"},
    {"\"Primer\";\"Sequence (5'-3')\"\na;AC\n", "a=AC\n"},
    {"PrimerName,primer_seq 5'-3'\na,AC\n", "a=AC\n"},
    {"gene,sequence\na,AC\n", "a=AC\n"},
    {"id,peptide\na,MKV\n", "a=MKV\n"},
    {"Sequence,Sequence name\nAC,a\n" LONG ",b\n", "a=AC\nb=" LONG "\n"},
    {"sequence,count\nAC,7\n", "AC=AC\n"},
    {"well,start,name,sequence,adapter\nA1,5,a,AC," LONG "\n", "a=AC\n"},
    {"name,start,sequence\na,5,AC\n", "a=AC\n"},
    {"My primers,,\nOrdered 2024-01-05\n\nname,sequence,Tm\na,AC,60\n", "a=AC\n"},
    {"Values,\nname,sequence\na,AC\n", "a=AC\n"},
    {"primer list\nMKVLATPQRS EF\n", "MKVLATPQRSEF=MKVLATPQRSEF\n"},
    {"Primers for run 7\nAC\n", "AC=AC\n"},
    {"sep=;\nNom;S\xc3\xa9quence\na;AC\n", "a=AC\n"},
    /* First rows that only look like headers. */
    {"PEPTIDE\nMKV\n", "PEPTIDE=PEPTIDE\nMKV=MKV\n"},
    {"query,PEPTIDE\n", "query=PEPTIDE\n"},
    {"probe,gtgycagc\n", "probe=gtgycagc\n"},
    {"peptide,mkvl\n", "peptide=mkvl\n"},
    {"seq,acgt\n", "seq=acgt\n"},
    {"seq_1,mkvl\n", "seq_1=mkvl\n"},
    {"a,ACgt\n", "a=ACgt\n"},
    {"a,MKVLt\n", "a=MKVLt\n"},
    {"a,AC\nmy_id,GT,custom sequence\n", "a=AC\nmy_id=GT\n"},
    /* Columns by their headings and content. */
    {"sgRNA,gene\n" LONG ",ACTB\n" OTHER ",MYC\n", LONG "=" LONG "\n" OTHER "=" OTHER "\n"},
    {"PEPTIDE,CHARGE,MASS\nMKWVTFISLL,2,1237.6\n", "MKWVTFISLL=MKWVTFISLL\n"},
    {"PEPTIDE,MODS,PROTEIN\nMKWVTFISLL,none,P1\n", "MKWVTFISLL=MKWVTFISLL\n"},
    {"PEPTIDE,2\nMKWVTFISLL,3\n", "PEPTIDE=PEPTIDE\nMKWVTFISLL=MKWVTFISLL\n"},
    {"GENE,SGRNA\nACTB," LONG "\n", "ACTB=" LONG "\n"},
    {"id,spacer,PAM sequence\ng," LONG ",AGG\n", "g=" LONG "\n"},
    {"id,Context sequence,Target\ng," OTHER "," LONG "\n", "g=" LONG "\n"},
    {"Name,Bases,Sequence\no,12," LONG "\n", "o=" LONG "\n"},
    {"Name,Bases\no," LONG "\n", "o=" LONG "\n"},
    {"id,Modified sequence,Peptide\np,_MKVLATPQR_,MKVLATPQK\n", "p=MKVLATPQK\n"},
    {"Primer,Primer sequence\nGATA," LONG "\n", "GATA=" LONG "\n"},
    {"peptide,gene\nMKV,ALB\n", "MKV=MKV\n"},
    {"Peptide\tPrev AA\tNext AA\nYNLVTMFVWAK\tR\tF\n", "YNLVTMFVWAK=YNLVTMFVWAK\n"},
    {"SEQUENCE\n" LONG "\n", LONG "=" LONG "\n"},
    {"CGTAATCT\tcat\nTTACGGTC\tact\n", "cat=CGTAATCT\nact=TTACGGTC\n"},
    {"cat\tCGTAATCT\nact\tTTACGGTC\n", "cat=CGTAATCT\nact=TTACGGTC\n"},
    {"YNLVTMFVWAK,ALB\nNYTYK,MARCKS\n", "ALB=YNLVTMFVWAK\nMARCKS=NYTYK\n"},
    {"TRYPSIN,YNLVTMFVWAK\n", "TRYPSIN=YNLVTMFVWAK\n"},
    {"g1,ACTB," LONG ",AGG,0.9\n", "g1=" LONG "\n"},
    {"GATA,WGATAR\n", "GATA=WGATAR\n"},
    {LONG "," LONG "\n", LONG "=" LONG "\n"},
    {"chr1\t5\t17\tamp_LEFT\t1\t+\t" LONG "\n", "amp_LEFT=" LONG "\n"},
    {"enzyme,site\nEcoRI,G^AATTC\n", "EcoRI=GAATTC\n"},
    {"Motif,Assay,Tm\nGTAG,x1,32\n", "x1=GTAG\n"},
    /* Columns with roles. */
    {"name,Forward,Reverse,Probe\na," LONG "," OTHER "," THIRD "\nb," LONG "," OTHER ",N/A\n",
     "a_Forward=" LONG "\na_Reverse=" OTHER "\na_Probe=" THIRD "\nb_Forward=" LONG
     "\nb_Reverse=" OTHER "\n"},
    {"name,fwd_seq,rev_seq\na,AC," LONG "\n", "a_fwd_seq=AC\na_rev_seq=" LONG "\n"},
    {"Gene,F,R\na," LONG "," OTHER "\n", "a_F=" LONG "\na_R=" OTHER "\n"},
    {"Assay,Left primer,Left Tm,Right primer\na," LONG ",60," OTHER "\n",
     "a_Left_primer=" LONG "\na_Right_primer=" OTHER "\n"},
    {"name,spacer,fwd oligo,rev oligo\na," LONG "," OTHER "," THIRD "\n", "a=" LONG "\n"},
    /* Sequences that are headed as names, and two rows of headings. */
    {"Name,Type\nAGLDEFMNC,Linear peptide\n", "AGLDEFMNC=AGLDEFMNC\n"},
    {"NAME,TYPE\nAGLDEFMNC,Linear peptide\n", "AGLDEFMNC=AGLDEFMNC\n"},
    {"Source,Name\nSevere acute respiratory syndrome coronavirus,AGLDEFMNC\n",
     "AGLDEFMNC=AGLDEFMNC\n"},
    {"Epitope,Epitope\nName,Type\nAGLDEFMNC,Linear peptide\n", "AGLDEFMNC=AGLDEFMNC\n"},
    {"Oligo details,,Values\nName,Sequence,Tm\na," LONG ",60\n", "a=" LONG "\n"},
    {"Details,,Values,\nname,sequence,Tm,length_nt\na,AC,60,2\n", "a=AC\n"},
    {"AGLDEFMNC,Linear peptide\n", "Linear_peptide=AGLDEFMNC\n"},
    /* Well-known tables. */
    {"Object\xc2\xa0Type,Name\nLinear\xc2\xa0peptide,MKV\n", "MKV=MKV\n"},
    {"PSMId\tscore\tpeptide\tproteinIds\nt1\t2.5\tK.MKV.A\tP1\tP2\nt2\t1\t-.MEL.-\tP1\n",
     "t1=MKV\nt2=MEL\n"},
    {"SpecId\tLabel\tPeptide\tProteins\nDefaultDirection\t-\ns1\t1\tK.MKV.A\tP1\tP2\n", "s1=MKV\n"},
    {"COM\tx\nCOM\t\"a\" "
     "b\nMTD\tmzTab-version\t1.0.0\nPRH\taccession\nPRT\tP1\n\nPEH\tsequence\taccession\n"
     "PEP\tMKV\tP1\nCOM\tx\nPSH\tsequence\tPSM_"
     "ID\taccession\nPSM\tGAG\t7\tP1\nSMH\tidentifier\nSML\tx\n",
     "MKV=MKV\n7=GAG\n"},
    {"Epitope ID,Epitope,Epitope\nIEDB IRI,Object Type,Name\ne/1,Linear peptide,MKV + OX(M1)\n"
     "e/2,Discontinuous peptide,\"A1, G5\"\n",
     "e/1=MKV\n"},
    {"Assay ID,Host,Epitope,Epitope,Epitope,MHC\nIEDB IRI,Name,IEDB IRI,Object Type,Name,Name\n"
     "a/1,Homo sapiens,e/1,Linear peptide,MKV,HLA\n",
     "e/1=MKV\n"},
    {"Epitope,Epitope,Epitope\nEpitope ID,Object Type,Description\n7,Linear peptide,MKV\n",
     "7=MKV\n"},
    {"Epitope - Object Type,Epitope - Name\nLinear peptide,MKV\n", "MKV=MKV\n"},
    {"Name,Object Type,Sequence\na,oligo,AC\n", "a=AC\n"},
    /* Units and totals, and rows that only look like them. */
    {"name,sequence,Tm\n,5'-3',\xc2\xb0\x43\na,AC,60\nTotal:,,60\n,,1.5\n", "a=AC\n"},
    {"peptide,mass\n(aa),Da\nMKV,376\nGrand total,376\n", "MKV=MKV\n"},
    {"name,sequence\na,aa\nTotal,ACGT\ntotal RNA,\n", "a=aa\nTotal=ACGT\ntotal_RNA=\n"},
    {"peptide,charge\nAA,2\nMEAN,2\nSUM,3\n", "AA=AA\nMEAN=MEAN\nSUM=SUM\n"},
    /* Files joined by cat. */
    {"sgRNA,gene\n" LONG ",MYC\nsgRNA,gene\n" OTHER ",MB\n",
     LONG "=" LONG "\n" OTHER "=" OTHER "\n"},
    {"name,seq\na,AC\n" MARK "Sequence;ID\nGT;b" MARK "id,seq\nc,TT", "a=AC\nb=GT\nc=TT\n"},
    {"sequence\nAC\nsequence\nGT\n", "AC=AC\nGT=GT\n"},
};

START_TEST(every_spelling_gives_its_patterns)
{
    expect_read_everywhere(spellings[_i], LST_ROLE_QUERIES);
}
END_TEST

static const example_t faults[] = {
    {"a,AC\nb,G?T\n", "line 2, record 'b': '?' cannot be part of a pattern"},
    {"a,ac1gt\n", "line 1, record 'a': '1' cannot be part of a pattern"},
    {"a,PEPM(oxTIDE\nb,MKV\n", "line 1, record 'a': '(' cannot be part of a pattern"},
    {"a," LONG "/iOdd/AC\n", "line 1, record 'a': the tag '/iOdd/' is not known"},
    {"AC\nG_T\n", "line 2: '_' cannot be part of a pattern"},
    {"name,sequence\na,to do?\n", "line 2, record 'a': '?' cannot"},
    {"wrap " LONG "\n", "line 1: this is not a pattern; put a tab"},
    {"AC\nsite GAATTC\n", "line 2: this is not a pattern; put a tab"},
    {"a,\"AC\nb,GT\n", "line 1: a quote is never closed"},
    {"\"a,AC\n\"b\",GT\n", "line 1: text follows a closing quote"},
    {"a," LONG ",TTGACC\n",
     "line 1: columns 2 and 3 could both hold the queries; choose one with --column"},
    {"name,seq,seq\na," LONG "," OTHER "\n", "line 1: columns 2 ('seq') and 3 ('seq') could both"},
    {"a," LONG "\nb," LONG ",\nc," LONG ",cat\nd," LONG "," OTHER "\n",
     "line 4, record 'd': the sequence in column 3 would be lost"},
    {"a,MKVb,MKVLLL\n", "line 1, record 'a': the sequence in column 3"},
    {"a,AC\n" LONG ",site\n", "the sequence in column 1 would be lost"},
    {"name,sequence\na,ACname,sequence\n",
     "line 2, record 'a': the row has more than the header's"},
    {"Name,Host\nAGLDEFMNC,human\n", "columns 1 ('Name') and 2 ('Host') could both"},
    {"name,sequence\na,MKV\nb,Linear peptide\n", "'Linear peptide' is prose"},
    {"ref\nNNNNNNNNNNNGG\nACGTACGTACNNN 2\n", "this is Cas-OFFinder's input"},
    {"Not found\n", "text but no patterns"},
    {"chr1\t5\t9\n", "text but no patterns"},
};

START_TEST(a_row_that_could_be_misread_is_refused)
{
    expect_refused_everywhere(faults[_i], LST_ROLE_QUERIES);
}
END_TEST

#define PAIR(name, forward, reverse) name "=" forward "\n" name "=" reverse "\n"

static const example_t pairs[] = {
    {"a " LONG "  " OTHER " 100 900\nb " OTHER " " THIRD "\n",
     PAIR("a", LONG, OTHER) PAIR("b", OTHER, THIRD)},
    {"a " LONG "\t" OTHER "\nb,c\t" OTHER " " THIRD " 1\t9\n",
     PAIR("a", LONG, OTHER) PAIR("b,c", OTHER, THIRD)},
    {"a b\t" LONG "\t" OTHER "\nTotal ordered\t\t\t2\n", PAIR("a_b", LONG, OTHER)},
    {"name reverse forward\na " LONG " " OTHER "\n", PAIR("a", OTHER, LONG)},
    {"name,F,R,size\n,,,bp\na," LONG "," OTHER ",9\nTotal,,,9\n", PAIR("a", LONG, OTHER)},
    {"a_F," LONG "," OTHER "\n", PAIR("a_F", LONG, OTHER)},
    /* A primer to a row, or to a record. */
    {"name\tpool\tseq\nv_2_LEFT\tA\t" LONG "\nv_1_RIGHT\tB\t" LONG "\nv_1_LEFT\tB\t" THIRD
     "\nv_2_RIGHT\tA\t" OTHER "\n",
     PAIR("v_2", LONG, OTHER) PAIR("v_1", THIRD, LONG)},
    {"c\t1\t9\tv_LEFT_1\t1\t+\t" LONG "\nc\t1\t9\tv_LEFT_2\t1\t+\t" THIRD
     "\nc\t5\t9\tv_RIGHT_1\t1\t-\t" OTHER "\n",
     PAIR("v", LONG, OTHER) PAIR("v", THIRD, OTHER)},
    {">v_LEFT\nAA\n>v_LEFT_alt0\nCC\n>v_RIGHT\nGG\n>v_RIGHT_alt0\nTT\n",
     PAIR("v", "AA", "GG") PAIR("v", "AA", "TT") PAIR("v", "CC", "GG") PAIR("v", "CC", "TT")},
    {">g-F1\nAA\n>g-F2\nCC\n>g-R1\nGG\n>g-R2\nTT\n>g-F3\nAC\n",
     PAIR("g-1", "AA", "GG") PAIR("g-2", "CC", "TT")},
    {">g_F1\nAA\n>g_F2\nCC\n>g_R\nGG\n>g_P\nTT\n", PAIR("g", "AA", "GG") PAIR("g", "CC", "GG")},
    {">g_F\nAA\n>g_R\nCC\n>g_F_inner\nGG\n>g_R_inner\nTT\n",
     PAIR("g", "AA", "CC") PAIR("g_inner", "GG", "TT")},
    {">Rev_F\nAA\n>Rev_R\nCC\n>ACTBF\nGG\n>ACTBR\nTT\n",
     PAIR("Rev", "AA", "CC") PAIR("ACTB", "GG", "TT")},
    {">fwd_g\nAA\n>rev_g\nCC\n>hFwd\nGG\n>hRev\nTT\n", PAIR("g", "AA", "CC") PAIR("h", "GG", "TT")},
    {"Gene,Primer,Sequence\ng,g forward," LONG "\ng,g reverse," OTHER "\n", PAIR("g", LONG, OTHER)},
    {"F " LONG "\nR " OTHER "\n", PAIR("F", LONG, OTHER)},
};

START_TEST(primers_come_in_their_pairs)
{
    expect_records(read_bytes(pairs[_i].text, strlen(pairs[_i].text), LST_ROLE_PAIRS),
                   pairs[_i].expected);
}
END_TEST

START_TEST(a_header_row_is_skipped_quietly_and_a_title_is_not)
{
    reading_t headed = read_bytes(LITERAL("name,sequence\na,AC\n"), LST_ROLE_QUERIES);
    reading_t titled = read_bytes(LITERAL("Run 7\na,AC\n"), LST_ROLE_QUERIES);
    ck_assert_str_eq(headed.warnings.s, "");
    ck_assert_str_eq(titled.warnings.s,
                     "input: line 1: skipped the title 'Run 7' above the first record\n");
    reading_free(&headed);
    reading_free(&titled);
}
END_TEST

START_TEST(a_header_far_below_bare_sequence_is_refused)
{
    char *text = periodic_text(LONG "ACG\n", 160003);
    memcpy(text + 160000, ">a\n", 4);
    expect_refusal(read_bytes(text, strlen(text), LST_ROLE_QUERIES), LST_ERR_INPUT,
                   "line 10001: a FASTA header follows lines that have none");
    free(text);
}
END_TEST

START_TEST(a_list_is_no_reference)
{
    expect_refusal(read_bytes(LITERAL("a," LONG "\n"), LST_ROLE_REFERENCE), LST_ERR_INPUT,
                   "line 1: sequence with no header");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_spelling_gives_its_patterns, 0, COUNT_OF(spellings));
    tcase_add_loop_test(tests, a_row_that_could_be_misread_is_refused, 0, COUNT_OF(faults));
    tcase_add_loop_test(tests, primers_come_in_their_pairs, 0, COUNT_OF(pairs));
    tcase_add_test(tests, a_header_row_is_skipped_quietly_and_a_title_is_not);
    tcase_add_test(tests, a_header_far_below_bare_sequence_is_refused);
    tcase_add_test(tests, a_list_is_no_reference);
}
