"""Maps. Folium builds the frame; features travel as JSON, so no user text reaches Folium."""
