<?xml version="1.0" encoding="UTF-8"?>
<plugin>
  <extension id="reasoner" point="org.protege.editor.owl.inference_reasonerfactory">
    <name value="Elkhorn"/>
    <class value="org.elkhorn.protege.ReasonerInfo"/>
  </extension>
  <extension id="preferences" point="org.protege.editor.owl.inference_preferences">
    <label value="Elkhorn"/>
    <class value="org.elkhorn.protege.PreferencesPanel"/>
  </extension>
  <extension id="status" point="org.protege.editor.core.application.EditorKitHook">
    <class value="org.elkhorn.protege.StatusLine"/>
    <editorKitId value="OWLEditorKit"/>
  </extension>
  <extension id="explanation" point="org.protege.editor.owl.explanation">
    <name value="Elkhorn's justifications"/>
    <class value="org.elkhorn.protege.Explainer"/>
  </extension>
  <extension id="inconsistency" point="org.protege.editor.owl.inconsistentOntologyExplanation">
    <name value="Elkhorn's justifications"/>
    <class value="org.elkhorn.protege.InconsistencyExplainer"/>
  </extension>
</plugin>
