# The built-in data sets. An entry of your own has the same form: see config/README.md.
catalogue:
  example:
    title: Example (simulated)
    layers:
      - resources/example/binding.tsv
      - resources/example/coexpression.txt
      - resources/example/genetic.csv
    annotations: resources/example/annotations.gaf
    ontology: resources/example/ontology.obo
    references:
      planted: resources/example/planted.gmt

  # Mostafavi and Morris 2010. Only the git blob ids of these files are known.
  mostafavi-human:
    title: Human (Mostafavi-Morris)
    layers:
      - &human
        path: mostafavi/human_and_go.mat
        url:
          - https://raw.githubusercontent.com/VGligorijevic/NF-CCE/0a12b034a9a364491529cdfa5f103c64533c1964/data/bionets/human_and_go.mat
          - https://raw.githubusercontent.com/HanchenXiong/KGHA/102cf9957ababaeeb730715faf6a3b06a23a40c5/Human_Preprocessing/human_and_go.mat
          - http://morrislab.med.utoronto.ca/~sara/SW/human_and_go.mat
        git_blob: 1746ad8173d3c61b35d6a9b6f7b46ca4fc0c461c
    annotations: *human

  mostafavi-yeast:
    title: Yeast (Mostafavi-Morris)
    layers:
      - &yeast
        path: mostafavi/yeast_and_go.mat
        url:
          - https://raw.githubusercontent.com/VGligorijevic/NF-CCE/0a12b034a9a364491529cdfa5f103c64533c1964/data/bionets/yeast_and_go.mat
          - http://morrislab.med.utoronto.ca/~sara/SW/yeast_and_go.mat
        git_blob: 6fe3cae07d342e2458e6d5fdc829eab05c988149
    annotations: *yeast

  mostafavi-mouse:
    title: Mouse (Mostafavi-Morris)
    layers:
      - &mouse
        path: mostafavi/mouse_and_go.mat
        url:
          - https://raw.githubusercontent.com/VGligorijevic/NF-CCE/0a12b034a9a364491529cdfa5f103c64533c1964/data/bionets/mouse_and_go.mat
          - http://morrislab.med.utoronto.ca/~sara/SW/mouse_and_go.mat
        git_blob: 5e32dccc72675b032a79cc0fc4f32bcadef6d500
    annotations: *mouse

  # Forster et al. 2022, with UniProt's annotations of 2020 and the ontology of 2015-01-26.
  yeast-bionic:
    title: Yeast (BIONIC)
    layers:
      - path: yeast-bionic/Krogan-2006.txt
        url: https://raw.githubusercontent.com/bowang-lab/BIONIC/0f4307f380eea11477950145cb2cd97d563f90b1/bionic/inputs/Krogan-2006.txt
        sha256: 87c9aa3edb5c0b92c6c29b9320a1c897ecd5a8e763e4323bb63e6419d495348b
      - path: yeast-bionic/Costanzo-2016.txt
        url: https://raw.githubusercontent.com/bowang-lab/BIONIC/0f4307f380eea11477950145cb2cd97d563f90b1/bionic/inputs/Costanzo-2016.txt
        sha256: b41b42a0eb2187d69268bd9a96ffec909529b21745e5922853b7065c4349718f
      - path: yeast-bionic/Hu-2007.txt
        url: https://raw.githubusercontent.com/bowang-lab/BIONIC/0f4307f380eea11477950145cb2cd97d563f90b1/bionic/inputs/Hu-2007.txt
        sha256: 759c56374978221b308afcc53a6db2569a56213472c666c2343a58d2e48ce359
    annotations: &yeast-go
      path: yeast-bionic/71242.S_cerevisiae_ATCC_204508.goa.gz
      url: https://raw.githubusercontent.com/skinnider/CF-MS-analysis/6253d47346f2c9323884a3bea80caeffbe3089ea/data/GO/GOA/71242.S_cerevisiae_ATCC_204508.goa.gz
      sha256: a4520869980b5ba4938384bcbaeaf377f32712bbb7a0259a4da0bb497bbbd4e4
    ontology: &go-2015
      path: go/go-basic.obo.gz
      url: https://raw.githubusercontent.com/Trinotate/Trinotate/6c2ed1d3c4425801a996dd6782334c7b502cd43e/PerlLib/obo/go-basic.obo.gz
      sha256: 97b79bc09ca939889d7572f7fce58d6c35aa9507a584bd118beef655028027f2
    references:
      IntAct:
        path: yeast-bionic/yeast-IntAct-complex-modules.json
        url: https://raw.githubusercontent.com/duncster94/BIONIC-analyses/8c907ebd8dd1ad1e0b47e9bd0dc57623eeae7a15/data/standards/yeast-IntAct-complex-modules.json
        sha256: 56550de5beab5f08e2ce80683e81ae05a4aa4b965c59ba4d16b9eeb6b07e1e7f
      KEGG:
        path: yeast-bionic/yeast-KEGG-pathway-modules.json
        url: https://raw.githubusercontent.com/duncster94/BIONIC-analyses/8c907ebd8dd1ad1e0b47e9bd0dc57623eeae7a15/data/standards/yeast-KEGG-pathway-modules.json
        sha256: 5d03d025c19de44e3d75e6a7dab76b4c4554d2d0592469c8dafb49f067f6814d
      GO:
        path: yeast-bionic/yeast-GO-bioprocess-modules.json
        url: https://raw.githubusercontent.com/duncster94/BIONIC-analyses/8c907ebd8dd1ad1e0b47e9bd0dc57623eeae7a15/data/standards/yeast-GO-bioprocess-modules.json
        sha256: a4361d5a7c18829669722718fb6f10da6f9ea4e3335070aa7b6468053221c3d8

  # Buphamalai et al. 2021. Annotations of 2015 by D. Himmelstein, CC BY 4.0.
  human-multiome:
    title: Human (MultiOme)
    layers:
      - path: human-multiome/HP.tsv
        url: https://raw.githubusercontent.com/menchelab/MultiOme/cce867dbfc975133cc3ea730dd0d78f24ccfb60d/data/network_edgelists/HP.tsv
        sha256: 1cfe54a39540a322dac7534848b8a6fbe22fc20452ec4242a4cad97db058f22f
      - path: human-multiome/MP.tsv
        url: https://raw.githubusercontent.com/menchelab/MultiOme/cce867dbfc975133cc3ea730dd0d78f24ccfb60d/data/network_edgelists/MP.tsv
        sha256: 09e36805cb490ed53eb3a6d3872fd6dd8a2795c55bc4cb277e86ad217a7e173a
      - path: human-multiome/co-essential.tsv
        url: https://raw.githubusercontent.com/menchelab/MultiOme/cce867dbfc975133cc3ea730dd0d78f24ccfb60d/data/network_edgelists/co-essential.tsv
        sha256: d09f1d87302016a637126299f3be2a0fdf0911da43a37447667c9dfac1bb1ef6
      - path: human-multiome/coex_ADS.tsv
        url: https://raw.githubusercontent.com/menchelab/MultiOme/cce867dbfc975133cc3ea730dd0d78f24ccfb60d/data/network_edgelists/coex_ADS.tsv
        sha256: 7728b90c0ae2c9833be5895af493eb1fd0ce67be6876330c6c305c3c31540d73
      - path: human-multiome/coex_ATA.tsv
        url: https://raw.githubusercontent.com/menchelab/MultiOme/cce867dbfc975133cc3ea730dd0d78f24ccfb60d/data/network_edgelists/coex_ATA.tsv
        sha256: ec5a4b97d3955a2b6c1f8d30f16cf266e168fb81d4ca4648970c7a3fa84a76db
      - path: human-multiome/coex_HRV.tsv
        url: https://raw.githubusercontent.com/menchelab/MultiOme/cce867dbfc975133cc3ea730dd0d78f24ccfb60d/data/network_edgelists/coex_HRV.tsv
        sha256: 5e801871f7695e1e7c2b749fd65506137b77e8b3f738d34eb4cba193a2733ff2
      - path: human-multiome/coex_PNC.tsv
        url: https://raw.githubusercontent.com/menchelab/MultiOme/cce867dbfc975133cc3ea730dd0d78f24ccfb60d/data/network_edgelists/coex_PNC.tsv
        sha256: 9297e082f803e3f78a548d1c296bdcd0b8e8c71d32fdfabbbb09ced768af2e94
      - path: human-multiome/coex_THY.tsv
        url: https://raw.githubusercontent.com/menchelab/MultiOme/cce867dbfc975133cc3ea730dd0d78f24ccfb60d/data/network_edgelists/coex_THY.tsv
        sha256: 2d73a1e35ab330b3dd7afb8acada35077b6e4ca73f3b5d5de24c0cf5fba2cf87
      - path: human-multiome/coex_TNV.tsv
        url: https://raw.githubusercontent.com/menchelab/MultiOme/cce867dbfc975133cc3ea730dd0d78f24ccfb60d/data/network_edgelists/coex_TNV.tsv
        sha256: 4eea94e277c406e3373cff00b5dd78a9b0bad5db79ecbfa8b1e27beb119f034a
      - path: human-multiome/reactome_copathway.tsv
        url: https://raw.githubusercontent.com/menchelab/MultiOme/cce867dbfc975133cc3ea730dd0d78f24ccfb60d/data/network_edgelists/reactome_copathway.tsv
        sha256: 3546b1ac04e7edcc9ede0b8b7b91de91be25de26156750ec0bb04f3c7906c148
    annotations: &human-go
      path: human-multiome/GO_annotations-9606-direct-allev.tsv
      url: https://raw.githubusercontent.com/dhimmel/gene-ontology/27e26e5a0f2fb9b1aaf9edd4fbb48bcda79c224d/annotations/taxid_9606/GO_annotations-9606-direct-allev.tsv
      sha256: 19ff4d94869c6820ff25af162b9c1358dd099509715325e2822ccf49237e6f85
      term_column: go_id
      name_column: go_name
      gene_column: gene_symbols
    ontology: *go-2015
    references:
      CORUM: &human-corum
        path: human-multiome/complexes_human.txt
        url: https://raw.githubusercontent.com/skinnider/CFdb-analysis/a55a8572adc954a7786ccbcaedaa338369f048fc/data/complex/CORUM/complexes_human.txt
        sha256: 92d38619fe5d8b47ad8930c5c1245357e6acce37eac83f5a81950f5ababb7d96
        term_column: complex
        gene_column: gene_name

  # Skinnider et al. 2021. Annotations of 2015 by D. Himmelstein, CC BY 4.0.
  mouse-tissues:
    title: Mouse (seven tissues)
    layers:
      - path: mouse-tissues/Skinnider2021-Brain.csv
        url: https://raw.githubusercontent.com/skinnider/CFdb-analysis/a55a8572adc954a7786ccbcaedaa338369f048fc/data/resources/interactomes/Skinnider2021-Brain.csv
        sha256: 79daaed6f12bdff17815037d8f698c038daa85fd262684afd2585da151710fb5
        name: Brain
      - path: mouse-tissues/Skinnider2021-Heart.csv
        url: https://raw.githubusercontent.com/skinnider/CFdb-analysis/a55a8572adc954a7786ccbcaedaa338369f048fc/data/resources/interactomes/Skinnider2021-Heart.csv
        sha256: a34e17c8bf084d72df21a10b8088d99a03eabd95edc4ddb48c781f7ba8d3a5d6
        name: Heart
      - path: mouse-tissues/Skinnider2021-Kidney.csv
        url: https://raw.githubusercontent.com/skinnider/CFdb-analysis/a55a8572adc954a7786ccbcaedaa338369f048fc/data/resources/interactomes/Skinnider2021-Kidney.csv
        sha256: 713556b530e5194d55611bcbc89e588372d656c45847f7f7708796a1d0313056
        name: Kidney
      - path: mouse-tissues/Skinnider2021-Liver.csv
        url: https://raw.githubusercontent.com/skinnider/CFdb-analysis/a55a8572adc954a7786ccbcaedaa338369f048fc/data/resources/interactomes/Skinnider2021-Liver.csv
        sha256: a84a81091f8f417f521d7b340fb52fe22a09424e8451f17ec874c68924d25658
        name: Liver
      - path: mouse-tissues/Skinnider2021-Lung.csv
        url: https://raw.githubusercontent.com/skinnider/CFdb-analysis/a55a8572adc954a7786ccbcaedaa338369f048fc/data/resources/interactomes/Skinnider2021-Lung.csv
        sha256: 75028c12e9c9e2a6c1828b17f5b499826cb28478c2643d9c325c93eed28c0b71
        name: Lung
      - path: mouse-tissues/Skinnider2021-Muscle.csv
        url: https://raw.githubusercontent.com/skinnider/CFdb-analysis/a55a8572adc954a7786ccbcaedaa338369f048fc/data/resources/interactomes/Skinnider2021-Muscle.csv
        sha256: 57bcf202dbef61f98228bcf513aeea79ba7e2b56c19d748c0a32aa2a25b20b36
        name: Muscle
      - path: mouse-tissues/Skinnider2021-Thymus.csv
        url: https://raw.githubusercontent.com/skinnider/CFdb-analysis/a55a8572adc954a7786ccbcaedaa338369f048fc/data/resources/interactomes/Skinnider2021-Thymus.csv
        sha256: 7114cbb345bf0cc8e112ef562206c1750df28a010de333d39372ecbc62550690
        name: Thymus
    annotations:
      path: mouse-tissues/GO_annotations-10090-direct-expev.tsv
      url: https://raw.githubusercontent.com/dhimmel/gene-ontology/27e26e5a0f2fb9b1aaf9edd4fbb48bcda79c224d/annotations/taxid_10090/GO_annotations-10090-direct-expev.tsv
      sha256: b375dd303be79db11c277a99f7304216bd6970014498b08b1ab3557802b608dc
      term_column: go_id
      name_column: go_name
      gene_column: gene_symbols
    ontology: *go-2015
    references:
      CORUM:
        path: mouse-tissues/complexes_mouse.txt
        url: https://raw.githubusercontent.com/skinnider/CFdb-analysis/a55a8572adc954a7786ccbcaedaa338369f048fc/data/complex/CORUM/complexes_mouse.txt
        sha256: 3dae54d80b665c400a9ae096cdab11709e905c4c221b76c0829f79b7ad405a91
        term_column: complex
        gene_column: gene_name

  # Kim et al. 2015. Its weights were trained on EcoCyc and GO, and its GN layer follows operons.
  ecolinet:
    title: E. coli (EcoliNet)
    layers:
      - path: ecolinet/CC.EcoliNet.v1.2296gene.50528link.txt
        url: https://raw.githubusercontent.com/Alexggo/ddi-netevo/f64ce38f9de0282a67b61ff2932bf7acdb73388f/data/3.Targets_NetworkDistance/Net_8_29_2022/CC.EcoliNet.v1.2296gene.50528link.txt
        sha256: 6cee54a0896a834ed3a30d266be7272d5d3dd05ff0f14531fed352b7a51047d1
        name: CC
      - path: ecolinet/CX.INT.EcoliNet.v1.4039gene.67494link.txt
        url: https://raw.githubusercontent.com/Alexggo/ddi-netevo/f64ce38f9de0282a67b61ff2932bf7acdb73388f/data/3.Targets_NetworkDistance/Net_8_29_2022/CX.INT.EcoliNet.v1.4039gene.67494link.txt
        sha256: cbe365f624298da65623c68809288bfa6557920a5f5a425b9adaff7aedd77a28
        name: CX
      - path: ecolinet/DC.EcoliNet.2283gene.9643link.txt
        url: https://raw.githubusercontent.com/Alexggo/ddi-netevo/f64ce38f9de0282a67b61ff2932bf7acdb73388f/data/3.Targets_NetworkDistance/Net_8_29_2022/DC.EcoliNet.2283gene.9643link.txt
        sha256: fb42c32b745f4419560ab672e795e772bc1bb25565cb2d784f638ee7aa5582ec
        name: DC
      - path: ecolinet/GN.INT.EcoliNet.3568gene.23439link.txt
        url: https://raw.githubusercontent.com/Alexggo/ddi-netevo/f64ce38f9de0282a67b61ff2932bf7acdb73388f/data/3.Targets_NetworkDistance/Net_8_29_2022/GN.INT.EcoliNet.3568gene.23439link.txt
        sha256: 6e83a7ccfeb5d6ac33ac229bd8acd99202984d755b04bccbfb5e9a892c53c932
        name: GN
      - path: ecolinet/HT.INT.EcoliNet.3209gene.15543link.txt
        url: https://raw.githubusercontent.com/Alexggo/ddi-netevo/f64ce38f9de0282a67b61ff2932bf7acdb73388f/data/3.Targets_NetworkDistance/Net_8_29_2022/HT.INT.EcoliNet.3209gene.15543link.txt
        sha256: 7da3ba06f95ea5d9f7f85b399380e61154fb7f61bb43d24fcd7eb1f8b9fd8827
        name: HT
      - path: ecolinet/LC.INT.EcoliNet.764gene.1073link.txt
        url: https://raw.githubusercontent.com/Alexggo/ddi-netevo/f64ce38f9de0282a67b61ff2932bf7acdb73388f/data/3.Targets_NetworkDistance/Net_8_29_2022/LC.INT.EcoliNet.764gene.1073link.txt
        sha256: be6f7f43477cf5730b315ff0e1cc8e8c8188ef490ce2ca357bb50dbdf259379b
        name: LC
      - path: ecolinet/PG.INT.EcoliNet.v1.1817gene.17504link.txt
        url: https://raw.githubusercontent.com/Alexggo/ddi-netevo/f64ce38f9de0282a67b61ff2932bf7acdb73388f/data/3.Targets_NetworkDistance/Net_8_29_2022/PG.INT.EcoliNet.v1.1817gene.17504link.txt
        sha256: 5f6e8c9b3cea2eb47a81dece4e538d00dee2d2f5bf3e4cc608cb814323118977
        name: PG
    mapping:
      - &ecoli-go # From b-numbers to the gene names that EcoCyc uses.
        path: ecolinet/18.E_coli_MG1655.goa.gz
        url: https://raw.githubusercontent.com/skinnider/CFdb-analysis/a55a8572adc954a7786ccbcaedaa338369f048fc/data/GO/GOA/18.E_coli_MG1655.goa.gz
        sha256: 9a56217355e19fc99e08109454a83d8b86b6547e3ad719e447ff08aa6cfc7554
    annotations: *ecoli-go
    ontology: *go-2015
    references:
      EcoCyc: &ecocyc
        path: ecolinet/complexes_UP000000625.csv
        url: https://raw.githubusercontent.com/skinnider/CFdb-analysis/a55a8572adc954a7786ccbcaedaa338369f048fc/data/prok_interactomes/EcoCyc/complexes_UP000000625.csv
        sha256: 2db8d052efe3de64598df307ff2777314a0b6f361cb3c25886efed8baa6fca06
        term_column: complex
        gene_column: gene_name
      operons:
        path: ecolinet/gene_table.csv
        url: https://raw.githubusercontent.com/SBRG/pymodulon/9cbf07542a2f1496b5321c974f34106f947259a4/src/pymodulon/data/ecoli/gene_table.csv
        sha256: 81a08e7a946c7b6a7e6560227b626650d6138c8e180e8f744603744ae2c64aa6
        term_column: operon
        gene_column: 1

  # The inputs of BERTwalk (Nasser and Sharan 2023): unweighted and noisy.
  human-bertwalk:
    title: Human (BERTwalk)
    layers:
      - path: human-bertwalk/h_ppi.txt
        url: https://raw.githubusercontent.com/raminass/BERTwalk/a2cb324feefc8f7ac13496f897100687f343e133/inputs/human_networks/h_ppi.txt
        sha256: c9ceae5ddbbfd2031fa8c2bd5bd206f2cd0fd4e07eefaccea8096c74c072839b
        name: physical
      - path: human-bertwalk/h_gi.txt
        url: https://raw.githubusercontent.com/raminass/BERTwalk/a2cb324feefc8f7ac13496f897100687f343e133/inputs/human_networks/h_gi.txt
        sha256: 616d1f37623611de0fc1a92e7e00330eedc0c1d2ab6b80a5027ab6a8ea9b503f
        name: genetic
      - path: human-bertwalk/h_coex.txt
        url: https://raw.githubusercontent.com/raminass/BERTwalk/a2cb324feefc8f7ac13496f897100687f343e133/inputs/human_networks/h_coex.txt
        sha256: f8d89ab27850271ee807f95261b9aaa993b6fc6a4b2e0ebf27febe1e7256f847
        name: coexpression
    annotations: *human-go
    ontology: *go-2015
    references:
      CORUM: *human-corum
      KEGG:
        path: gene-sets/c2.cp.kegg.v7.5.1.symbols.gmt
        url: https://raw.githubusercontent.com/zqfang/GSEApy/08cb2b689def365f7dee1f5da50c49d3a149cf5a/tests/data/c2.cp.kegg.v7.5.1.symbols.gmt
        sha256: b0aacb577ac7b4623c64627a2a3713ea2e8d935360ccff7aa7b6d8cb92183dfd

  # Five screens of protein interactions, as M. Skinnider collected them for CFdb.
  ecoli-screens:
    title: E. coli (five screens)
    layers:
      - path: ecoli-screens/Arifuzzaman2006.csv
        url: https://raw.githubusercontent.com/skinnider/CFdb-analysis/a55a8572adc954a7786ccbcaedaa338369f048fc/data/resources/interactomes/Arifuzzaman2006.csv
        sha256: 27724843f3ad4f895f03ecadf6e04d95c53bfeb41015430750eeebc2387e5dd6
      - path: ecoli-screens/Babu2017.csv
        url: https://raw.githubusercontent.com/skinnider/CFdb-analysis/a55a8572adc954a7786ccbcaedaa338369f048fc/data/resources/interactomes/Babu2017.csv
        sha256: 14e39f11fa9841328e8a776813c01e0d069c7f65319fb68246239c7cb43c2d1d
      - path: ecoli-screens/Butland2005.csv
        url: https://raw.githubusercontent.com/skinnider/CFdb-analysis/a55a8572adc954a7786ccbcaedaa338369f048fc/data/resources/interactomes/Butland2005.csv
        sha256: b3ff0423e63e032751f59454041ad87e29f5b57318b1ad3f43dc040eb3de906c
      - path: ecoli-screens/Hu2009.csv
        url: https://raw.githubusercontent.com/skinnider/CFdb-analysis/a55a8572adc954a7786ccbcaedaa338369f048fc/data/resources/interactomes/Hu2009.csv
        sha256: ad337ea25cbf59300d372a6c4d8fa9a86ab8dd91c0c6d0675d764bc158801f0d
      - path: ecoli-screens/Rajagopala2014.csv
        url: https://raw.githubusercontent.com/skinnider/CFdb-analysis/a55a8572adc954a7786ccbcaedaa338369f048fc/data/resources/interactomes/Rajagopala2014.csv
        sha256: 48f95fd9780a92caba098f3e2cbf0673b3f6f69691fb14247a58d0b883223979
    annotations: *ecoli-go
    ontology: *go-2015
    references:
      EcoCyc: *ecocyc

  # De Domenico et al. 2015, ODbL. The reference is CORUM's complexes, carried over by orthology.
  worm:
    title: C. elegans (genetic and physical interactions)
    layers:
      - path: worm/celegans_genetic_multiplex.edges
        url: https://raw.githubusercontent.com/CompNet/MultiplexCentrality/9069d5eee92f64accfb63b87bf2e1ccb962abd37/data/Celegans_Multiplex_Genetic/Dataset/celegans_genetic_multiplex.edges
        sha256: 7d198ca4ed5292d613896da24284be313c05bdbb6e9e06d9282742380495b552
    mapping:
      - path: worm/celegans_genetic_nodes.txt
        url: https://raw.githubusercontent.com/CompNet/MultiplexCentrality/9069d5eee92f64accfb63b87bf2e1ccb962abd37/data/Celegans_Multiplex_Genetic/Dataset/celegans_genetic_nodes.txt
        sha256: 4523dce9d5ebffccddc4ce40e5b68fbbf467c631c84db6a6b7fc79b42b43d49e
    references:
      CORUM:
        path: worm/complexes_UP000001940.txt
        url: https://raw.githubusercontent.com/skinnider/CFdb-analysis/a55a8572adc954a7786ccbcaedaa338369f048fc/data/euk_interactomes/CORUM/complexes_UP000001940.txt
        sha256: 895967b8c8bc8fb92570fbcc06c8173a4f5ee141329cf9019b597102d99585e9
        term_column: complex
        gene_column: target

  # The five single networks on which ClusterONE was judged (Nepusz, Yu and Paccanaro 2012).
  yeast-collins:
    title: Yeast (Collins)
    layers:
      - path: yeast-clusterone/collins2007.txt
        url: https://raw.githubusercontent.com/alexbouril/cl1_randomized/8cccbc6a601fc754b8fc65e3251db97ba8eb5043/cl1_reproducibility/reproducibility/datasets/collins2007.txt
        sha256: e4a72b2a3d0c63cf7095de6938ab798e9aeb4f3d02a9e0495b61341465e855a1
    annotations: *yeast-go
    ontology: *go-2015
    references: &yeast-complexes
      MIPS:
        path: yeast-clusterone/mips_3_100.txt
        url: https://raw.githubusercontent.com/alexbouril/cl1_randomized/8cccbc6a601fc754b8fc65e3251db97ba8eb5043/cl1_reproducibility/reproducibility/gold_standard/mips_3_100.txt
        sha256: 887e165ab1360f4fa54848eb8410b81b19c91548335abdc776cc1f50dd099f6f
        format: lines
      SGD:
        path: yeast-clusterone/sgd.txt
        url: https://raw.githubusercontent.com/alexbouril/cl1_randomized/8cccbc6a601fc754b8fc65e3251db97ba8eb5043/cl1_reproducibility/reproducibility/gold_standard/sgd.txt
        sha256: d2b3ddba828b4494b77fdc518cc44534d67950a5f7f9484b068dacbbd9429f13
        format: lines

  yeast-gavin:
    title: Yeast (Gavin)
    layers:
      - path: yeast-clusterone/gavin2006_socioaffinities_rescaled.txt
        url: https://raw.githubusercontent.com/alexbouril/cl1_randomized/8cccbc6a601fc754b8fc65e3251db97ba8eb5043/cl1_reproducibility/reproducibility/datasets/gavin2006_socioaffinities_rescaled.txt
        sha256: b5c62d172becc462d266f22730197f1a0276dc7a7c5a1de8955eb8dbf643faf9
    annotations: *yeast-go
    ontology: *go-2015
    references: *yeast-complexes

  yeast-krogan-core:
    title: Yeast (Krogan, core)
    layers:
      - path: yeast-clusterone/krogan2006_core.txt
        url: https://raw.githubusercontent.com/alexbouril/cl1_randomized/8cccbc6a601fc754b8fc65e3251db97ba8eb5043/cl1_reproducibility/reproducibility/datasets/krogan2006_core.txt
        sha256: 675de33e06a3aff3dc2a4d13866be082ca6e0ae3000431ccf59c6a33a6d694a6
    annotations: *yeast-go
    ontology: *go-2015
    references: *yeast-complexes

  yeast-krogan-extended:
    title: Yeast (Krogan, extended)
    layers:
      - path: yeast-clusterone/krogan2006_extended.txt
        url: https://raw.githubusercontent.com/alexbouril/cl1_randomized/8cccbc6a601fc754b8fc65e3251db97ba8eb5043/cl1_reproducibility/reproducibility/datasets/krogan2006_extended.txt
        sha256: 48beb762a4e97c45b6ccbe6a7ee06b1598fe41ef3e8676cd8532cd4939c84179
    annotations: *yeast-go
    ontology: *go-2015
    references: *yeast-complexes

  yeast-biogrid:
    title: Yeast (BioGRID)
    layers:
      - path: yeast-clusterone/biogrid_yeast_physical_unweighted.txt
        url: https://raw.githubusercontent.com/alexbouril/cl1_randomized/8cccbc6a601fc754b8fc65e3251db97ba8eb5043/cl1_reproducibility/reproducibility/datasets/biogrid_yeast_physical_unweighted.txt
        sha256: 341272b6f21e1ca0fbdf258eb2f3d36c5feb6fbebf827cbedc964290ec2caf53
    annotations: *yeast-go
    ontology: *go-2015
    references: *yeast-complexes

  # Expression tables. Nicolas et al. 2012, with the regulons that the Inferelator ships.
  bsubtilis:
    title: B. subtilis (expression)
    expression:
      - path: expression/bsubtilis/expression.tsv.gz
        url: https://raw.githubusercontent.com/flatironinstitute/inferelator/5fd992e9ac22bd11f9df0d8ed352aa7d86e0866c/data/bsubtilis/expression.tsv.gz
        sha256: 79bc4497d4d6a6bf672200ed3f7d65d9dbd53d44e7cc435251a249fa11d6d889
    references:
      regulons:
        path: expression/bsubtilis/gold_standard.tsv.gz
        url: https://raw.githubusercontent.com/flatironinstitute/inferelator/5fd992e9ac22bd11f9df0d8ed352aa7d86e0866c/data/bsubtilis/gold_standard.tsv.gz
        sha256: 8080f05cc8355f2ccfbe8ab2f5e518b440ee98b6e150a3d0a98d285b53a14db9

  # Lapek et al. 2017.
  lapek:
    title: Breast cancer cell lines (proteins)
    expression:
      - path: expression/Lapek2017.txt.gz
        url: https://raw.githubusercontent.com/skinnider/CFdb-analysis/a55a8572adc954a7786ccbcaedaa338369f048fc/data/resources/coexpression/Lapek2017.txt.gz
        sha256: 577c2ce6f681c4faf0743e528f459b0c06de45e636e9427afa53c926b46e3a0f
    references:
      CORUM: *human-corum

  # Blischak et al. 2017: dendritic cells of 25 donors, each infected and not.
  tuberculosis:
    title: Tuberculosis (paired expression)
    expression:
      - path: tuberculosis/counts.txt
        url: https://raw.githubusercontent.com/jdblischak/tb-suscept/725a23f2f12337af5ec7a5a4fec9678a5151f7f7/data/counts.txt
        sha256: 4983542f38613e70677e4be6db188bf3dbed7a266682465b2859f6f089092c59
    samples:
      path: tuberculosis/experiment-info.txt
      url: https://raw.githubusercontent.com/jdblischak/tb-suscept/725a23f2f12337af5ec7a5a4fec9678a5151f7f7/data/experiment-info.txt
      sha256: 860fd6dacf132d958d4f367cb66bc5de02ee5bc5818242cdc44f2204c5c90ad6
    block: individual

  # Armstrong et al. 2002, as GSEApy ships it.
  leukaemia:
    title: Leukaemias (expression)
    expression:
      - path: expression/Leukemia_hgu95av2.trim.txt
        url: https://raw.githubusercontent.com/zqfang/GSEApy/08cb2b689def365f7dee1f5da50c49d3a149cf5a/tests/extdata/Leukemia_hgu95av2.trim.txt
        sha256: 96d17b1600f98936a15ff140604f753ac4a450ae8daeb842ce23e4082c6c0443
    samples:
      path: expression/Leukemia.cls
      url: https://raw.githubusercontent.com/zqfang/GSEApy/08cb2b689def365f7dee1f5da50c49d3a149cf5a/tests/extdata/Leukemia.cls
      sha256: 87831b330868d7461e9ecd203cdab9bb7daeff382b3c8f90583064549168cd58
    annotations: *human-go
    ontology: *go-2015
