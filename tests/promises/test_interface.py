"""A program written against a release keeps working."""

import re
import shutil

import pytest
from project import ROOT, snakemake
from promises import interface
from promises.interface import output_facts

from nfcce.cli.main import main


def only(release):
    return pytest.mark.parametrize("released", [release], indirect=True)


def lost(promised, facts):
    """The position of `**reading` is no fact, since it moves with every new keyword."""
    promised, facts = (
        {re.sub(r"\d+ reading$", "reading", fact) for fact in each}
        for each in (promised.read_text().splitlines(), facts)
    )
    return sorted(promised - facts)


def test_names_parameters_commands_flags_and_config_keys(released):
    facts = [*interface.python_facts(), *interface.command_facts(), *interface.config_facts(ROOT)]
    assert not lost(released / "interface.txt", facts)


@only("0.2.0")
def test_the_names_of_the_rules(released, tmp_path):
    assert not lost(released / "rules.txt", interface.rule_facts(tmp_path))


@only("0.2.0")
@pytest.mark.filterwarnings("ignore:.*not in the network")
def test_what_the_functions_return(released, project):
    assert not lost(released / "returned.txt", interface.result_facts())


@only("0.1.0")
def test_the_files_of_cluster_and_then_score(released, project):
    layers = "layer0.tsv layer1.tsv"
    main(f"cluster {layers} -o new".split())
    sets = "--annotations sets.gmt --reference sets.gmt"
    main(f"score new/modules.tsv {sets} --network {layers} -o new".split())
    assert not lost(released / "clustered.txt", output_facts(project / "new"))


@only("0.2.0")
def test_the_files_of_the_commands_with_expression_and_lists(released, project):
    layers, sets = "layer0.tsv layer1.tsv", "--annotations sets.gmt --reference sets.gmt"
    tables = "--expression table.tsv --samples samples.tsv --split-by tissue"
    main(f"cluster {layers} {tables} {sets} -o new/cluster".split())
    main(f"query lists.gmt --network {layers} {tables} {sets} -o new/query".split())
    main(f"score new/cluster/modules.tsv --network {layers} {sets} -o new/score".split())
    assert not lost(released / "commands.txt", output_facts(project / "new"))


def test_the_files_of_the_workflow(released, project):
    shutil.rmtree(project / "results")
    snakemake(project)
    assert not lost(released / "results.txt", output_facts(project / "results"))
