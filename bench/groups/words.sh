# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# Word indexes beside the full index, and tryptic peptides beside OpenMS's PeptideIndexer.

# build_both DATA_SET RULE
build_both() {
    local job="--words $2, $1"
    for _ in $(rounds); do
        timed "full-$1" lstrie index --quiet -o "$1.full" "$1.fa"
        timed "words-$1" lstrie index --quiet --words "$2" -o "$1.words" "$1.fa"
        timed "online-$1" lstrie index --quiet --words "$2" --order left-to-right -o online "$1.fa"
    done
    same_files "$job, in both orders" "$1.words" online
    row "$job: size" MB "$(megabytes "$(file_bytes "$1.words")")" 'the full index' \
        "$(megabytes "$(file_bytes "$1.full")")" within:0.45
    row "$job: peak memory" MB "$(megabytes "$(peak_bytes "words-$1")")" 'the full index' \
        "$(megabytes "$(peak_bytes "full-$1")")" within:0.5
    versus "$job: build" "words-$1" 'the full index' "full-$1" faster:1
    row "$job: peak memory, left to right" MB "$(megabytes "$(peak_bytes "online-$1")")" \
        'the full index' "$(megabytes "$(peak_bytes "full-$1")")"
    versus "$job: build, left to right" "online-$1" 'the full index' "full-$1"
}

megabytes() {
    calculate "$1 / 1e6"
}

# A million tryptic peptides of 7 to 30 residues, with up to two missed cuts.
write_peptides() {
    seqkit seq -s -w 0 proteins.fa | sed -E 's/([KR])([^P])/\1 \2/g; s/([KR])([^P ])/\1 \2/g' |
        awk -v most="$kmer_count" '{
            for (i = 1; i <= NF; i++)
                for (n = 0; n < 3 && i + n <= NF; n++) {
                    peptide = (n ? peptide : "") $(i + n)
                    if (length(peptide) >= 7 && length(peptide) <= 30 && peptide !~ /[BJOUXZ]/ && count++ < most)
                        print peptide
                }
        }'
}

write_identifications() {
    echo '<?xml version="1.0" encoding="UTF-8"?><IdXML version="1.5">'
    echo '<SearchParameters id="SP_0" db="" db_version="" mass_type="monoisotopic" charges="2"'
    echo ' enzyme="trypsin" precursor_peak_tolerance="0" peak_mass_tolerance="0"/>'
    echo '<IdentificationRun date="2000-01-01T00:00:00" search_engine="x" search_engine_version="1"'
    echo ' search_parameters_ref="SP_0"><ProteinIdentification score_type="x" higher_score_better="true"/>'
    sed 's|.*|<PeptideIdentification score_type="x" higher_score_better="true"><PeptideHit score="1" sequence="&" charge="2"/></PeptideIdentification>|' peptides.txt
    echo '</IdentificationRun></IdXML>'
}

need proteins.fa ecoli.{fa,31-mers}
build_both proteins trypsin
build_both ecoli codon

write_peptides >peptides.txt
! have PeptideIndexer || write_identifications >peptides.idXML
for _ in $(rounds); do
    timed words lstrie locate --quiet proteins.words peptides.txt
    timed both-ends lstrie locate --quiet --enzyme trypsin proteins.words peptides.txt
    timed full lstrie locate --quiet --enzyme trypsin proteins.full peptides.txt
    timed codons lstrie locate --quiet ecoli.words ecoli.31-mers
    timed all-frames lstrie locate --quiet --strand + ecoli.full ecoli.31-mers
    ! have PeptideIndexer || timed openms env OPENMS_DISABLE_UPDATE_CHECK=1 PeptideIndexer \
        -in peptides.idXML -fasta proteins.fa -out indexed.idXML -enzyme:name Trypsin \
        -enzyme:specificity full -missing_decoy_action silent -decoy_string DECOY_ -aaa_max 0 \
        -unmatched_action warn -threads 1
done
job="$(grouped "$(wc -l <peptides.txt)") tryptic peptides"
same_files "$job, on words and on the full index" both-ends.out full.out
awk '$2 % 3 == 0' all-frames.out >in-frame
same_files 'codons, on words and on the full index' codons.out in-frame
versus "$job" words '--enzyme trypsin, full index' full faster:1
versus "$job, --enzyme trypsin" both-ends 'the full index' full faster:1
! have PeptideIndexer || versus "$job, --enzyme trypsin" both-ends 'PeptideIndexer, with its XML' openms
versus "$(grouped "$kmer_count") 31-mers on the codons of ecoli" codons 'the full index, --strand +' \
    all-frames faster:1
