<?xml version="1.0" encoding="UTF-8"?>
<plugin>
  <extension id="tour" point="org.protege.editor.core.application.EditorKitHook">
    <class value="org.elkhorn.tour.Tour"/>
    <editorKitId value="OWLEditorKit"/>
  </extension>
</plugin>
