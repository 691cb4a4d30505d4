"""A program written against a release keeps working."""

import shutil

from project import ROOT, snakemake
from promises.interface import command_facts, config_facts, output_facts, python_facts

from nfcce.cli.main import main


def lost(promised, facts):
    return sorted(set(promised.read_text().splitlines()) - set(facts))


def test_names_parameters_commands_flags_and_config_keys(released):
    facts = [*python_facts(), *command_facts(), *config_facts(ROOT)]
    assert not lost(released / "interface.txt", facts)


def test_the_files_of_the_commands(released, project, monkeypatch):
    monkeypatch.chdir(project)
    layers = "layer0.tsv layer1.tsv"
    main(f"cluster {layers} -o new".split())
    sets = "--annotations sets.gmt --reference sets.gmt"
    main(f"score new/modules.tsv {sets} --network {layers} -o new".split())
    assert not lost(released / "clustered.txt", output_facts(project / "new"))


def test_the_files_of_the_workflow(released, project):
    shutil.rmtree(project / "results")
    snakemake(project)
    assert not lost(released / "results.txt", output_facts(project / "results"))
