# What an organism's name stands for. No checksums are published, so the results record those used.
string_version: "12.0"

files:
  species:
    path: string/species.v{version}.txt
    url: ["https://stringdb-downloads.org/download/species.v{version}.txt"]
  string:
    path: string/{taxon}.{kind}.v{version}.txt.gz
    url: ["https://stringdb-downloads.org/download/{kind}.v{version}/{taxon}.{kind}.v{version}.txt.gz"]
  ontology:
    path: go/current/go-basic.obo
    url:
      - https://current.geneontology.org/ontology/go-basic.obo
      - https://purl.obolibrary.org/obo/go/go-basic.obo
  # GO's older addresses, such as goa_human.gaf.gz, still answer, but their files are frozen.
  gaf:
    path: go/current/{name}.gaf.gz
    url: ["https://current.geneontology.org/annotations/gaf/{name}.gaf.gz"]

# A score of 400 is STRING's medium confidence. Of the functional network, each channel must reach it.
networks:
  functional: {kind: links.detailed, min_score: 400}
  physical: {kind: physical.links, min_score: 400, name: string_physical}

namespaces: [biological_process, molecular_function, cellular_component]

# By STRING's taxon id: its name, and the other names and NCBI ids that lead to it.
# Any other organism is looked up in STRING's list of species.
models:
  9606: [Homo sapiens, human]
  10090: [Mus musculus, mouse]
  10116: [Rattus norvegicus, rat]
  9544: [Macaca mulatta, rhesus macaque, macaque]
  9598: [Pan troglodytes, chimpanzee]
  9913: [Bos taurus, cow, cattle]
  9823: [Sus scrofa, pig]
  9940: [Ovis aries, sheep]
  9796: [Equus caballus, horse]
  9615: [Canis lupus familiaris, dog]
  9685: [Felis catus, cat]
  9986: [Oryctolagus cuniculus, rabbit]
  9031: [Gallus gallus, chicken]
  8364: [Xenopus tropicalis, western clawed frog]
  8355: [Xenopus laevis, African clawed frog]
  7955: [Danio rerio, zebrafish]
  7227: [Drosophila melanogaster, fruit fly, fly, Drosophila]
  7460: [Apis mellifera, honey bee, honeybee]
  6239: [Caenorhabditis elegans, worm, nematode]
  3702: [Arabidopsis thaliana, Arabidopsis, thale cress]
  39947: [Oryza sativa Japonica, Oryza sativa, rice, 4530]
  4577: [Zea mays, maize, corn]
  4565: [Triticum aestivum, wheat]
  4081: [Solanum lycopersicum, tomato]
  3847: [Glycine max, soybean]
  3055: [Chlamydomonas reinhardtii, Chlamydomonas]
  44689: [Dictyostelium discoideum, Dictyostelium]
  36329: [Plasmodium falciparum 3D7, Plasmodium falciparum, 5833]
  4932: [Saccharomyces cerevisiae, yeast, budding yeast, baker's yeast, 559292]
  284812: [Schizosaccharomyces pombe 972h-, Schizosaccharomyces pombe, fission yeast, pombe, 4896]
  237561: [Candida albicans SC5314, Candida albicans, 5476]
  511145: [Escherichia coli K-12 MG1655, Escherichia coli K-12, Escherichia coli, 562, 83333]
  224308: [Bacillus subtilis 168, Bacillus subtilis, 1423]
  83332: [Mycobacterium tuberculosis H37Rv, Mycobacterium tuberculosis, 1773]
  208964: [Pseudomonas aeruginosa PAO1, Pseudomonas aeruginosa, 287]

# By STRING's taxon id, the code of GO's own file: CODE-uniprot, unless it has another ending.
go_files: {
  1353: ENTGA, 1901: STRCL, 3055: CHLRE, 3218: PHYPA, 3562: SPIOL, 3635: GOSHI, 3641: THECC,
  3694: POPTR, 3702: ARATH, 3760: PRUPE, 3847: SOYBN, 3880: MEDTR, 3983: MANES, 4081: SOLLC,
  4097: TOBAC, 4232: HELAN, 4236: LACSA, 4432: NELNU, 4558: SORBI, 4565: WHEAT, 4577: MAIZE,
  4932: YEAST-mod, 5664: LEIMA, 5786: DICPU, 5888: PARTE, 6238: CAEBR, 6239: CAEEL, 6412: HELRO,
  6669: DAPPU, 6945: IXOSC, 7070: TRICA, 7165: ANOGA, 7227: DROME, 7668: STRPU, 7719: CIOIN,
  7739: BRAFL, 7918: LEPOC, 7955: DANRE, 8090: ORYLA, 8355: XENLA, 8364: XENTR, 9031: CHICK,
  9258: ORNAN, 9544: MACMU, 9598: PANTR, 9606: HUMAN, 9615: CANLF, 9685: FELCA, 9796: HORSE,
  9823: PIG, 9913: BOVIN, 10090: MOUSE-mod, 10116: RAT, 10228: TRIAD, 13616: MONDO, 15368: BRADI,
  28377: ANOCA, 29760: VITVI, 35128: THAPS, 36329: PLAF7, 39947: ORYSJ, 44689: DICDI,
  45351: NEMVE, 51240: JUGRE, 54126: PRIPA, 64091: HALSA, 69014: THEKO, 71421: HAEIN,
  81824: MONBE, 83332: MYCTU, 85962: HELPY, 93061: STAA8, 99287: SALTY, 100226: STRCO,
  105231: KLENI, 112509: HORVV, 122586: NEIMB, 164328: PHYRM, 169963: LISMO, 171101: STRR6,
  178306: PYRAE, 184922: GIAIC, 185431: TRYB2, 188937: METAC, 189518: LEPIN, 190304: FUSNN,
  190485: XANCP, 192222: CAMJE, 208964: PSEAE, 211586: SHEON, 214684: CRYD1, 224308: BACSU,
  224324: AQUAE, 224911: BRADU, 226185: ENTFA, 226186: BACTN, 226900: BACCR, 227321: EMENI,
  227377: COXBU, 237561: CANAL, 243090: RHOBA, 243230: DEIRA, 243231: GEOSL, 243232: METJA,
  243273: MYCGE, 243274: THEMA, 243277: VIBCH, 251221: GLOVI, 272558: HALH5, 272561: CHLTR,
  272634: MYCPN, 273057: SACS2, 284591: YARLI, 284592: DEBHA, 284593: CANGA, 284811: EREGS,
  284812: SCHPO, 289376: THEYD, 290338: CITK8, 294747: CANTT, 321614: PHANO, 324602: CHLAA,
  330879: ASPFU, 367110: NEUCR, 374847: KORCO, 379508: LODEL, 402676: SCHJY, 418459: PUCGT,
  436308: NITMS, 498019: CANAR, 515635: DICTD, 578454: CANPC, 665079: SCLS1, 684364: BATDJ,
  1125630: KLEPH,
}
